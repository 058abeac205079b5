import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SnugqlError } from '../../core/http/errors';

/** A user's module cannot be loaded, or has nothing to check. */
export class ModuleError extends SnugqlError {
  override name = 'ModuleError';
}

const INSTALL_TSX = 'Install tsx in the project (npm install -D tsx), or check the compiled file.';

export function isTypeScript(file: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(file);
}

/** The exports of a user's module: ES or CommonJS, JavaScript or TypeScript. */
export async function loadModule(file: string): Promise<unknown> {
  const path = resolve(file);
  if (!existsSync(path) || statSync(path).isDirectory()) {
    throw new ModuleError(`Cannot load ${file}: there is no such file.`);
  }
  const lacksCompiler = isTypeScript(path) && !(await registerTsx(path));
  if (lacksCompiler && !(process.features as { typescript?: unknown }).typescript) {
    throw new ModuleError(`${file} is TypeScript, which this Node cannot run. ${INSTALL_TSX}`);
  }
  try {
    return await nativeImport(pathToFileURL(path).href);
  } catch (cause) {
    const { name, message = String(cause), code } = Object(cause) as NodeJS.ErrnoException;
    const reason = String(message).split('\nRequire stack:')[0]!.replace(/\.$/, '');
    const needsCompiler = name === 'SyntaxError' || /TYPESCRIPT|MODULE_NOT_FOUND/.test(code ?? '');
    const hint =
      lacksCompiler && needsCompiler
        ? ` Node only strips types, and does not compile decorators. ${INSTALL_TSX}`
        : '';
    throw new ModuleError(`Cannot load ${file}: ${reason}.${hint}`, { cause });
  }
}

// The build turns every import() into require(), which cannot load all ES modules.
function nativeImport(url: string): Promise<unknown> {
  // eslint-disable-next-line no-new-func -- the command never runs under a Content-Security-Policy
  return new Function('url', 'return import(url)')(url) as Promise<unknown>;
}

// Registers tsx for the whole process, because its scoped import would load a second copy of
// snugql.
async function registerTsx(path: string): Promise<boolean> {
  for (const from of [path, join(process.cwd(), 'package.json')]) {
    let loader: string;
    try {
      loader = createRequire(from).resolve('tsx');
    } catch {
      continue;
    }
    // The same as `node --import tsx`.
    await nativeImport(pathToFileURL(loader).href);
    return true;
  }
  return false;
}
