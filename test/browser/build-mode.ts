/** Which build of snugql the pages get. Vite chooses it by NODE_ENV, and minifies either. */
export const BUILD = process.env.BUILD === 'development' ? 'development' : 'production';

/** That build's folder in the package. */
export const BUILD_FOLDER = BUILD === 'production' ? 'production' : 'browser';

/** What the message of a programmer's mistake has in that build. */
export const mistake = (text: string, code: number) =>
  BUILD === 'production' ? `snugql error ${code} ` : text;
