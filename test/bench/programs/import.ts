// Milliseconds to import packages in a new process.
import { strictEqual } from 'node:assert';
import { program } from './program';

/** The settings name each package with a function that it exports. */
program<Record<string, string>>(async packages => {
  const start = performance.now();
  for (const [name, exported] of Object.entries(packages)) {
    strictEqual(typeof (await import(name))[exported], 'function');
  }
  return performance.now() - start;
});
