// Renders into happy-dom with one version of React, and fails a test on anything that React logs.
import { buildSync } from 'esbuild';
import type { ReactNode } from 'react';
import { settle } from '../../state/support/club';

/** happy-dom has only ES modules, which jest cannot load on Node 20. */
function newWindow() {
  const { outputFiles } = buildSync({
    entryPoints: [require.resolve('happy-dom')],
    bundle: true,
    platform: 'node',
    write: false,
  });
  const module: any = {};
  new Function('module', 'require', outputFiles[0].text)(module, require);
  return new module.exports.Window();
}

export function useScreen() {
  const window = newWindow();
  const { document, navigator } = window;
  Object.assign(globalThis, { window, document, navigator, IS_REACT_ACT_ENVIRONMENT: true });
  const React: typeof import('react') = require('react');
  const {
    createRoot,
    hydrateRoot,
  }: typeof import('react-dom/client') = require('react-dom/client');
  const roots: { unmount(): void }[] = [];
  const logged: unknown[] = [];
  const act = (change: () => unknown = () => {}) =>
    React.act(async () => {
      await change();
      await settle();
    });

  beforeEach(() => {
    jest.spyOn(console, 'error').mockImplementation((...args) => logged.push(args.join(' ')));
  });
  afterEach(async () => {
    await act(() => roots.splice(0).forEach(root => root.unmount()));
    jest.restoreAllMocks();
    expect(logged.splice(0)).toEqual([]);
  });
  afterAll(() => window.happyDOM.close());

  /** With `html`, it hydrates that. */
  async function mount(node: ReactNode, html?: string) {
    const element = document.createElement('div');
    element.innerHTML = html ?? '';
    let root!: ReturnType<typeof createRoot>;
    await act(() => {
      if (html) root = hydrateRoot(element, node, { onRecoverableError: e => logged.push(e) });
      else (root = createRoot(element)).render(node);
    });
    roots.push(root);
    return { root, text: (): string => element.textContent };
  }
  return { React, act, mount, logged };
}
