import { transformAsync } from '@babel/core';
import compiler from 'babel-plugin-react-compiler';

/** Runs React Compiler in a build, and fails if it has to skip a component. */
const reactCompiler = {
  name: 'react-compiler',
  apply: 'build',
  enforce: 'pre',
  async transform(source, filename) {
    if (!filename.endsWith('.tsx')) return null;
    const { code, map } = await transformAsync(source, {
      filename,
      sourceMaps: true,
      parserOpts: { plugins: ['jsx', 'typescript'] },
      plugins: [[compiler, { panicThreshold: 'all_errors' }]],
    });
    return { code, map };
  },
};

export default { plugins: [reactCompiler] };
