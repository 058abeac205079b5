// The program that every compiler is given. It prints what it observes as JSON.
import { inspect } from 'node:util';
import { bearer, EnumType, Executor, Field, NoValueForField, ObjectType } from 'snugql';
import { Scalar, Schema } from 'snugql';

@Scalar({ name: 'DateTime', load: (s: string) => new Date(s), dump: (d: Date) => d.toISOString() })
class DateTime {}

@Scalar({ load: (s: string) => new URI(s), dump: (u: URI) => u.href })
class URI extends URL {}

@EnumType({ name: 'RepositoryVisibility', load: (name: string) => new Visibility(name) })
class Visibility {
  constructor(readonly level: string) {}
}

@ObjectType()
class Language {
  @Field() name!: string;
}

@ObjectType('Repository')
class Named {
  @Field() name!: string;

  shout() {
    return this.name.toUpperCase();
  }
}

@ObjectType('Repository')
class Repo extends Named {
  @Field() createdAt!: Date;
  @Field() url!: URI;
  @Field({ name: 'stargazerCount' }) stars!: number;
  @Field() visibility!: Visibility;
  @Field() topics: string[] = [];
  @Field(() => Language) primaryLanguage!: Language | null;
  notes = ['new'];
  #visits = 10;

  get popular() {
    return this.stars > 1000;
  }

  visit() {
    return ++this.#visits;
  }
}

/** Shows which settings were really in force when this file was compiled. */
function observeSettings() {
  let decorators;
  const spy = (_target: unknown, key: unknown) => {
    decorators = typeof key === 'string' ? 'legacy' : 'standard';
  };
  class Probe {
    @spy decorated!: string;
  }
  class Plain {
    bare?: string;
  }
  return {
    decorators,
    emitDecoratorMetadata: Reflect.hasMetadata('design:type', Probe.prototype, 'decorated'),
    useDefineForClassFields: Object.hasOwn(new Plain(), 'bare'),
  };
}

// Sorted, because the order in which fields are created is the compiler's choice.
const logged = (value: object) => inspect(value, { sorted: true, breakLength: Infinity });

function isWithheld(read: () => unknown) {
  try {
    read();
    return false;
  } catch (error) {
    return error instanceof NoValueForField;
  }
}

async function main(url: string) {
  const auth = bearer('let-me-in');
  const schema = await Schema.fromUrl(url, { auth, types: [DateTime, URI, Visibility, Repo] });
  const args = { owner: 'octocat', name: 'hello' };
  // prettier-ignore
  const query = schema.query(_ => _
    .$as('whole').repository(args, Repo)
    .$as('parent').repository(args, Named)
    .$as('partial').repository(args, _ => _.name.createdAt));
  const result = await new Executor({ url, auth }).execute(query);
  const { whole, parent, partial } = result as { whole: Repo; parent: Named; partial: Repo };

  return {
    settings: observeSettings(),
    whole: {
      json: whole,
      classes: [whole, whole.createdAt, whole.url, whole.visibility, whole.primaryLanguage].map(
        value => value?.constructor.name,
      ),
      members: [whole.shout(), whole.popular, whole.visit(), whole.visit()],
    },
    parent: { logged: logged(parent), isRepo: parent instanceof Repo },
    partial: {
      json: partial,
      logged: logged(partial),
      spread: Object.keys({ ...partial }).sort(),
      members: [partial.shout(), partial.visit(), partial.notes !== whole.notes],
      withheld: {
        url: isWithheld(() => partial.url),
        stars: isWithheld(() => partial.stars),
        popular: isWithheld(() => partial.popular),
        name: isWithheld(() => partial.name),
      },
    },
    constructed: Object.assign(new Repo(), { stars: 2000 }).popular,
  };
}

main(process.argv[2]!).then(observed => console.log(JSON.stringify(observed)));
