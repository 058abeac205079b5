import { useTestPage } from './scenarios';

const { openPage } = useTestPage();

test('a DateTime loads as the same instant in every engine, or is refused', async () => {
  const { run } = await openPage();
  const expected = {
    '2020-02-29T10:20:30+02:00': '2020-02-29T08:20:30.000Z',
    '2020-02-29T10:20:30-0230': '2020-02-29T12:50:30.000Z',
    '2020-02-29 10:20': '2020-02-29T10:20:00.000Z',
    '2020-02-29t10:20:30.5z': '2020-02-29T10:20:30.500Z',
    '2020-12-31T23:59:59.999999999Z': '2020-12-31T23:59:59.999Z',
    '2020-02-29T10:20:30.0000000001234Z': '2020-02-29T10:20:30.000Z',
    '2020-02-29T24:00:00Z': '2020-03-01T00:00:00.000Z',
    '0001-01-01T00:00:00+0100': '0000-12-31T23:00:00.000Z',
    '2021-02-29T00:00:00Z': 'LoadError',
    '2020-02-29T24:00:01Z': 'LoadError',
    '2020-02-29T10:60:00Z': 'LoadError',
    '2020-02-29T10:20:30+24:00': 'LoadError',
    '2020-02-29T10:20:30+0260': 'LoadError',
    'Feb 29 2020': 'LoadError',
  };

  expect(await run('engine.instants', Object.keys(expected))).toEqual(expected);
});

test('an integer past 2^53 keeps its digits, beside a long text of digits and escapes', async () => {
  const { run } = await openPage();

  expect(await run('engine.exactInteger')).toEqual({
    big: '12345678901234567891',
    isTextWhole: true,
  });
});

test("the engine's own message about a value does not show the value", async () => {
  const { run } = await openPage();

  for (const field of ['embedded', 'url']) {
    for (const value of ['hush', `hush "${'é\n'.repeat(2000)}`]) {
      const { name, message } = await run('engine.refusal', field, value);
      expect(name).toBe('LoadError');
      expect(message).not.toContain('hush');
    }
  }
});

test('the stack holds the highest maxDepth', async () => {
  const { run } = await openPage();

  expect(await run('engine.deepest')).toBe('7');
});

test('what nests deeper than the stack is a typed error', async () => {
  const { run } = await openPage();

  expect(await run('engine.overflows')).toEqual({
    built: 'LimitError',
    written: 'LimitError',
    reply: 'LimitError',
    stored: 'LoadError',
  });
});
