// A minifier renames classes, so each one gives the name of its type.
import { Field, ObjectType, Scalar } from 'snugql';

@Scalar({
  name: 'Currency',
  load: (code: string) => new Currency(code),
  dump: (currency: Currency) => currency.code,
})
export class Currency {
  constructor(readonly code: string) {}

  get name() {
    return new Intl.DisplayNames('en', { type: 'currency' }).of(this.code);
  }
}

@ObjectType('Continent')
export class Continent {
  @Field() code!: string;
  @Field() name!: string;
}

@ObjectType('Language')
export class Language {
  @Field() name!: string;
}

@ObjectType('Country')
export class Country {
  @Field() code!: string;
  @Field() name!: string;
  @Field() capital!: string | null;
  @Field() currencies!: Currency[];
  @Field(() => Language) languages!: Language[];

  get facts() {
    return [
      this.capital,
      this.languages.map(language => language.name).join(', '),
      this.currencies[0]?.name,
    ].filter(fact => !!fact) as string[];
  }
}

/** A second view of the same type, which fetches less. */
@ObjectType('Country')
export class Stop {
  @Field({ name: 'name' }) country!: string;
  @Field() capital!: string | null;

  get postcard() {
    return `Greetings from ${this.capital ?? 'somewhere'}, ${this.country}`;
  }
}
