// Loads each entry named on the command line in both formats, and prints how they compare.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const firstSeen = new Map();
const report = {};

for (const entry of process.argv.slice(2)) {
  const [imported, required] = [await import(entry), require(entry)];
  const names = [...new Set([...Object.keys(imported), ...Object.keys(required)])];
  // A React hook and a Vue composable share only their name.
  const idOf = name => (/^use[A-Z]/.test(name) ? `${entry} ${name}` : name);
  for (const name of names)
    if (!firstSeen.has(idOf(name))) firstSeen.set(idOf(name), required[name]);
  const isSingle = name =>
    imported[name] === required[name] && imported[name] === firstSeen.get(idOf(name));
  report[entry] = { single: names.filter(isSingle), split: names.filter(name => !isSingle(name)) };
}

console.log(JSON.stringify(report));
