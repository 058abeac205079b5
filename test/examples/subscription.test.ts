import { checkout, run } from '../package/run';

test('the subscription example prints each event until it leaves, then exits', async () => {
  const output = await run('npm', ['run', '--silent', 'example:subscription'], checkout);

  expect(output).toMatch(/^subscription \{$/m);
  expect(output).toContain('🇦🇷 Greetings from Buenos Aires, Argentina');
  expect(output).toMatch(/Greetings from Santiago, Chile\n$/);
});
