import type { Platform } from './platform';

/** In a file of its own, so that only an app that can reach it gets a chunk for axios. */
export function loadAxios(): ReturnType<Platform['loadAxios']> {
  return import('axios').then(module => module.default);
}
