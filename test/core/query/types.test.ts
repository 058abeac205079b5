import { checkout, run } from '../../package/run';

it.each([
  ['standard', 'false'],
  ['legacy', 'true'],
])(
  'composition keeps its types under %s decorators',
  async (_, legacy) => {
    const args = ['-p', 'test/core/query/types', '--experimentalDecorators', legacy];
    expect(
      await run(process.execPath, [require.resolve('typescript/bin/tsc'), ...args], checkout),
    ).toBe('');
  },
  120_000,
);
