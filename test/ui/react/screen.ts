// Renders into a document, and fails a test on anything that React logs.
import { act as reactAct, type ReactNode } from 'react';
import { createRoot, hydrateRoot } from 'react-dom/client';
import { settle } from '../../state/support/club';

export function useScreen() {
  Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true });
  const roots: { unmount(): void }[] = [];
  const logged: unknown[] = [];
  const act = (change: () => unknown = () => {}) =>
    reactAct(async () => {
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
  return { act, mount, logged };
}
