import { rawRequest } from 'graphql-request';
import { type CountriesServer, startCountriesServer } from '../../examples/countries/server';
import { checkout, run } from '../package/run';

test('npm start prints the query and the loaded objects, then exits', async () => {
  const output = await run('npm', ['start', '--silent'], checkout, { FORCE_COLOR: '0' });

  expect(output).toMatch(/^ {2}countries\(filter: \{ ?continent: EU, currency: "CHF" ?\}\) \{$/m);
  expect(output).toContain('flag: emoji');
  expect(output).toMatch(/Country \{\s+name: 'Switzerland',\s+flag: '🇨🇭'/);
  expect(output).toContain("Currency { code: 'CHF' }");
  expect(output).toContain("Language { name: 'Italian' }");
  expect(output).toMatch(/Liechtenstein speaks one language and writes a price as CHF\s4\.50\./);
});

describe('the countries server', () => {
  let server: CountriesServer;
  beforeAll(async () => {
    server = await startCountriesServer();
  });
  afterAll(() => server.close());

  test('links countries, continents and languages', async () => {
    const { data } = await rawRequest(
      server.url,
      `{
        country(code: "AQ") { capital continent { code name } }
        language(code: "dv") { name rtl countries { code } }
        unknown: language(code: "constructor") { name }
        countries(filter: { nameContains: "GUINEA", continent: OC }) { name }
      }`,
    );

    expect(data).toEqual({
      country: { capital: null, continent: { code: 'AN', name: 'Antarctica' } },
      language: { name: 'Divehi', rtl: true, countries: [{ code: 'MV' }] },
      unknown: null,
      countries: [{ name: 'Papua New Guinea' }],
    });
  });

  test('refuses a malformed currency', async () => {
    const reply = rawRequest(server.url, '{ countries(filter: { currency: "francs" }) { name } }');

    await expect(reply).rejects.toThrow('A Currency is three capital letters');
  });
});
