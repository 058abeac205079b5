// Renders a result and then a wider one, and prints what the page showed each time.
import { Window } from 'happy-dom';
import { createElement, useEffect } from 'react';
import { resultOf, schemaWith } from './library';

async function main() {
  const window = new Window();
  Object.assign(globalThis, { window, document: window.document, navigator: window.navigator });
  // React compares props only where it finds a browser's profiler.
  console.timeStamp ??= () => {};
  const { createRoot } = await import('react-dom/client');
  const measured = new Set<string>();
  const measure = performance.measure.bind(performance);
  performance.measure = (name, options) => {
    measured.add(JSON.stringify(options));
    return measure(name, options as never);
  };

  function Name({ repo, onShown }) {
    useEffect(() => void setImmediate(onShown));
    return createElement('h1', null, repo.name);
  }
  const schema = schemaWith('throw');
  const element = window.document.createElement('div');
  const root = createRoot(element as never);
  const shown: string[] = [];
  for (const build of [_ => _.name, _ => _.name.about, _ => _.name]) {
    const { repo } = resultOf(schema, build);
    await new Promise(onShown => root.render(createElement(Name, { repo, onShown })));
    shown.push(element.innerHTML);
  }
  console.log(JSON.stringify({ shown, compared: [...measured].join().includes('about') }));
  root.unmount();
}

void main();
