// A program that uses each of our decorators. It prints what it observes as JSON.
import { EnumBase, EnumType, Executor, Field, InputType, InterfaceType, ObjectType } from 'snugql';
import { Scalar, Schema } from 'snugql';

@Scalar({ load: (text: string) => new Date(text) })
class Day {}

@EnumType({ load: name => name === 'OPEN' })
class State {}

@EnumBase()
class LowerCase {
  static load(name: string) {
    return name.toLowerCase();
  }
}

@InterfaceType()
class Actor {
  @Field() login!: string;

  greet() {
    return `Hello, ${this.login}`;
  }
}

@ObjectType()
class User {
  @Field() login!: string;
}

@ObjectType('Issue')
class Titled {
  @Field() title: string = 'untitled';
}

@ObjectType()
class Issue extends Titled {
  @Field() day!: Date;
  @Field({ name: 'state' }) open!: boolean;
  @Field() size!: string;
  @Field(() => Actor) author!: Actor;
}

@InputType()
class Filter {
  @Field({ name: 'text' }) words: string = 'crash';
}

function refusal(declare: () => unknown) {
  try {
    declare();
  } catch (error) {
    return String(error);
  }
}

function protocol() {
  let seen;
  const spy = (_target: unknown, key?: unknown) => {
    seen = { undefined: '2018-09', string: 'legacy', object: '2023-11' }[typeof key as string];
  };
  class Probe {
    @spy field = 1;
  }
  return new Probe().field && seen;
}

const schema = Schema.fromSDL(
  `scalar Day
   enum State { OPEN, CLOSED }
   enum Size { BIG, SMALL }
   interface Actor { login: String! }
   type User implements Actor { login: String! }
   type Issue { title: String!, day: Day!, state: State!, size: Size!, author: Actor! }
   input Filter { text: String! }
   type Query { issue(filter: Filter!): Issue! }`,
  { types: [Day, State, LowerCase, Actor, User, Issue, Filter] },
);

async function main(url: string) {
  const query = schema.query(_ => _.issue({ filter: new Filter() }, Issue));
  const { issue } = (await new Executor({ url }).execute(query)) as { issue: Issue };
  return {
    protocol: protocol(),
    issue,
    classes: [issue, issue.day, issue.author].map(value => value.constructor.name),
    actor: [issue.author instanceof Actor, issue.author.greet()],
    onStatic: refusal(() => {
      class Wrong {
        @Field() static total = 0;
      }
      return Wrong;
    }),
    onProperty: refusal(() => {
      const misplaced = ObjectType() as (...args: unknown[]) => void;
      class Wrong {
        @misplaced name = '';
      }
      return Wrong;
    }),
  };
}

main(process.argv[2]!).then(observed => console.log(JSON.stringify(observed)));
