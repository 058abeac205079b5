import { join } from 'node:path';
import { Project } from '../package/project';
import { run } from '../package/run';

/** The app, which has snugql and none of its optional peers. */
export const app = () => new Project(process.env.SNUGQL_APP);
export const tools = () => new Project(process.env.SNUGQL_TOOLS);

export const binary = (name: string) => join(tools().root, 'node_modules/.bin', name);

/** Runs an ES module that may import the tools, and gives its output. */
export function withTools(script: string): Promise<string> {
  tools().write('script.mjs', script);
  return run(binary('node'), ['script.mjs'], tools().root, { NODE_ENV: 'production' });
}
