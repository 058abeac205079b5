import { Executor, Schema, fetchClient } from 'snugql';
import { form, showError } from './dom';
import { Continent, Country, Currency } from './models';
import { startSearch } from './search';
import { offerTour } from './tour';

async function main() {
  const url = '/graphql';
  // With this client the page never fetches axios.
  const client = fetchClient();
  const schema = await Schema.fromUrl(url, { client, types: [Currency, Country] });
  const executor = new Executor({ url, client });

  const { continents } = await executor.execute(schema.query(_ => _.continents(Continent)));
  form
    .querySelector('select')!
    .append(...continents.map(({ name, code }) => new Option(name, code)));

  offerTour(schema, executor);
  await startSearch(schema, executor);
}

form.addEventListener('submit', event => event.preventDefault());
main().catch(showError);
