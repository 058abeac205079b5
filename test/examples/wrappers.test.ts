import { checkout, run } from '../package/run';

const example = (name: string, ...args: string[]) =>
  run('npm', ['run', '--silent', `example:${name}`, ...args], checkout);

test('the GitHub wrapper does the same in the class style and the function style', async () => {
  const tour = `octocat/hello-world
  "Typo" of 2024 has 2 comments
  octocat added "Fixed"
  #346 Crash on start
  #348 Typo
  #349 Slow search
  #1 does not exist
`;
  expect(await example('github-rest')).toBe(`classStyle: ${tour}functionStyle: ${tour}`);
});

test('the GitHub wrapper compiles under its own settings', async () => {
  const tsc = require.resolve('typescript/bin/tsc');
  expect(await run(process.execPath, [tsc, '-p', 'examples/github-rest'], checkout)).toBe('');
}, 120_000);

test('the Slack wrapper pages past a rate limit, posts, and reports a bad token', async () => {
  expect(await example('slack-rpc')).toBe(
    '#general #random\n(try 2)\n#releases\nPosted "Hello"\nRefused: invalid_auth\n',
  );
});

test.each(['axios', 'fetch', 'undici'])(
  'a download of 200 MB through %s reports progress and is never held in memory',
  async client => {
    const peakOf = (output: string) => Number(/peak memory (\d+) MB/.exec(output)![1]);
    const [small, large] = [
      await example('download', client, '1'),
      await example('download', client),
    ];

    expect(large).toContain('25%\n50%\n75%\n100%\nSaved 200000000 bytes');
    // Spent chunks pile up to some 70 MB before the collector runs, whatever the size.
    expect(peakOf(large) - peakOf(small)).toBeLessThan(130);
  },
  120_000,
);
