import type { Platform } from './platform';

export function loadAxios(): ReturnType<Platform['loadAxios']> {
  return import('axios').then(module => module.default);
}
