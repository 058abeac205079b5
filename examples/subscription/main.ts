import { Executor, Field, ObjectType, Schema } from 'snugql';
import { startCountriesServer } from '../countries/server';

@ObjectType()
class Country {
  @Field() name!: string;
  @Field({ name: 'emoji' }) flag!: string;
  @Field() capital!: string | null;

  get postcard() {
    return `${this.flag} Greetings from ${this.capital ?? 'somewhere'}, ${this.name}`;
  }
}

async function main(url: string) {
  const schema = await Schema.fromUrl(url);
  const executor = new Executor({ url });

  const trip = schema.subscription(_ =>
    _.tour({ filter: { continent: 'SA' }, pause: 200 }, Country),
  );
  console.log(String(trip));

  for await (const { tour: country } of executor.execute(trip)) {
    console.log(country.postcard);
    // Leaving the loop closes the connection.
    if (country.name === 'Chile') break;
  }
}

startCountriesServer().then(server => main(server.url).finally(server.close));
