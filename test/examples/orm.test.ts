import { checkout, run } from '../package/run';

test('the ORM example finds and populates in two requests', async () => {
  const output = await run('npm', ['run', '--silent', 'example:orm'], checkout);

  expect(output).toContain('Found Belgium, Switzerland, Luxembourg, Belgium. Requests: 1');
  expect(output).toContain('Switzerland: German, French, Italian');
  expect(output).toContain('All share one instance of French: true. Requests: 2');
});
