import { Executor, Field, ObjectType, Scalar, Schema } from 'snugql';
import { startCountriesServer } from './server';

@Scalar({ load: (code: string) => new Currency(code), dump: (value: Currency) => value.code })
class Currency {
  constructor(readonly code: string) {}

  format(amount: number) {
    return amount.toLocaleString('en', { style: 'currency', currency: this.code });
  }
}

@ObjectType()
class Language {
  @Field() name!: string;
}

@ObjectType()
class Country {
  @Field() name!: string;
  @Field({ name: 'emoji' }) flag!: string;
  @Field() currencies!: Currency[];
  @Field(() => Language) languages!: Language[];

  get isMultilingual() {
    return this.languages.length > 1;
  }
}

async function main(url: string) {
  const schema = await Schema.fromUrl(url, { types: [Currency, Country] });

  const filter = { continent: 'EU', currency: new Currency('CHF') };
  const query = schema.query(_ => _.countries({ filter }, Country));
  console.log(String(query));

  const { countries } = await new Executor({ url }).execute(query);
  console.dir(countries, { depth: null });

  for (const { name, isMultilingual, currencies } of countries) {
    const speech = isMultilingual ? 'several languages' : 'one language';
    console.log(`${name} speaks ${speech} and writes a price as ${currencies[0]?.format(4.5)}.`);
  }
}

startCountriesServer().then(server => main(server.url).finally(server.close));
