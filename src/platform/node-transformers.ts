// Only the package's bare name is imported: a path into it may lead to another build than the
// app's.
import type { ClassTransformer } from './class-transformer';

const ENTRY = /(class-transformer.*|cjs.)index\.js$/;
const MEMBERS = ['plainToClass', 'Transform', 'Type', 'Expose', 'Exclude'];

function loadedCopies(): ClassTransformer[] {
  const cache = require.cache ?? {};
  return Object.keys(cache)
    .filter(file => ENTRY.test(file))
    .map(file => Object(cache[file]?.exports))
    .filter(exported => MEMBERS.every(name => name in exported));
}

export function transformers(): ClassTransformer[] {
  const copies: ClassTransformer[] = [require('class-transformer'), ...loadedCopies()];
  // A module that only re-exports another is not a separate copy.
  return copies.filter((copy, at) => copies.findIndex(c => c.Transform === copy.Transform) === at);
}

export function transformDecorators(): ClassTransformer['Transform'][] {
  // Outside a bundle the cache lists all that the app has loaded, so nothing need be loaded here.
  const isListed = typeof module === 'object' && require.cache?.[module.filename] === module;
  return [...new Set((isListed ? loadedCopies() : transformers()).map(copy => copy.Transform))];
}
