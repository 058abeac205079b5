import { EntityManager, Executor, Field, ObjectType, Schema } from 'snugql';
import { startCountriesServer } from '../countries/server';

@ObjectType('Language', { key: 'code', finder: 'language' })
class Language {
  @Field() code!: string;
  @Field() name!: string;
}

@ObjectType('Country', { key: 'code', finder: 'country' })
class Country {
  @Field() code!: string;
  @Field() name!: string;
  /** Not a `@Field`, so it is loaded only on request. */
  languages!: Language[];
}

async function main(url: string) {
  const schema = await Schema.fromUrl(url, { types: [Country, Language] });
  let requests = 0;
  const em = new EntityManager(schema, new Executor({ url, hooks: { request: () => requests++ } }));

  const countries = await em.findMany(Country, ['BE', 'CH', 'LU', 'BE']);
  console.log(`Found ${countries.map(country => country?.name).join(', ')}. Requests: ${requests}`);

  await em.populate(countries, _ => _.languages(Language));
  for (const country of new Set(countries)) {
    console.log(`  ${country?.name}: ${country?.languages.map(({ name }) => name).join(', ')}`);
  }

  const french = await em.find(Language, 'fr');
  const shared = countries.every(country => french && country?.languages.includes(french));
  console.log(`All share one instance of ${french?.name}: ${shared}. Requests: ${requests}`);
}

startCountriesServer().then(server => main(server.url).finally(server.close));
