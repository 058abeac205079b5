import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkout, run } from './run';

/** A user's project, in a temporary folder outside the checkout. */
export class Project {
  readonly root: string;

  /** @param existing The root of a project that another process made. */
  constructor(existing?: string) {
    this.root = existing ?? realpathSync(mkdtempSync(join(tmpdir(), 'snugql-')));
    if (!existing) this.write('package.json', JSON.stringify({ name: 'app', private: true }));
  }

  delete(path: string): void {
    rmSync(join(this.root, path), { recursive: true, force: true });
  }

  write(file: string, text: string): void {
    mkdirSync(dirname(join(this.root, file)), { recursive: true });
    writeFileSync(join(this.root, file), text);
  }

  /** Copies a file or folder, given relative to the checkout, into the project. */
  copy(source: string, target: string): void {
    cpSync(join(checkout, source), join(this.root, target), { recursive: true });
  }

  node(...args: string[]): Promise<string> {
    return run(process.execPath, args, this.root);
  }

  /** Runs a script from one of the checkout's development dependencies. */
  tool(script: string, ...args: string[]): Promise<string> {
    return this.node(join(checkout, 'node_modules', script), ...args);
  }

  async install(...packages: string[]): Promise<void> {
    await run('npm', ['install', '--prefer-offline', ...packages], this.root);
  }

  /** Builds and packs the checkout, and gives the tarball's path. */
  async pack(): Promise<string> {
    await run('npm', ['pack', '--pack-destination', this.root], checkout);
    return join(
      this.root,
      readdirSync(this.root).find(file => file.endsWith('.tgz'))!,
    );
  }

  /** Commits the checkout's files, edits included, to a new repository, and gives its URL. */
  async publishToGit(): Promise<string> {
    const repository = join(this.root, 'repository');
    const git = (...args: string[]) =>
      run('git', [`--git-dir=${repository}`, `--work-tree=${checkout}`, ...args], checkout);
    await run('git', ['init', '--bare', repository], this.root);
    await git('add', '.');
    await git('-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Test');
    return `git+${pathToFileURL(repository)}`;
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true });
  }
}
