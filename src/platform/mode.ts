/**
 * Whether this is the build for production bundles, which leaves out what only helps in development.
 * That build replaces this file.
 */
export const isProduction: boolean = false;
