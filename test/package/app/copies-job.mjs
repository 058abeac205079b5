// Applies the decorators of the app's own class-transformer and class-validator, as a compiler
// would, and prints what snugql makes of them.
import { Executor, fetchClient, Field, InputType, loadAs, ObjectType, Schema } from 'snugql';
import introspection from './schema.cjs';
import { Expose, Transform, Type } from 'class-transformer';
import { MinLength } from 'class-validator';

function decorate(cls, property, ...decorators) {
  for (const decorator of decorators.reverse()) decorator(cls.prototype, property);
}

// Before 0.3.2, class-transformer passes the value itself.
const valueIn = given => (typeof given === 'object' ? given.value : given);
const fromCents = () => Transform(given => valueIn(given) / 100);

class Item {}
decorate(Item, 'price', Field(), fromCents());
ObjectType('Item')(Item);

class Filter {
  limit = 3;
  text = 'tea';
}
const toCents = Transform(given => valueIn(given) * 100);
decorate(Filter, 'limit', Field(), toCents);
decorate(Filter, 'text', Field(), MinLength(3));
InputType('Filter')(Filter);

class Line {}
decorate(Line, 'price', Expose({ name: 'unit_price' }), fromCents());
class Order {}
const asLine = Type(() => Line);
decorate(Order, 'line', asLine);
decorate(Order, 'code', MinLength(3));

function refusal(attempt) {
  try {
    attempt();
  } catch (error) {
    return error.message;
  }
}

const schema = Schema.fromIntrospection(introspection, { types: [Item, Filter] });
const find = filter => schema.query(_ => _.item({ filter }, _ => _.price.limit));

new Executor({ url: process.argv[2], client: fetchClient() })
  .execute(find(new Filter()))
  .then(({ item }) => {
    const { line } = loadAs(Order, { code: 'abc', line: { unit_price: 250 } });
    const observed = {
      loaded: item.price,
      sent: item.limit,
      loadAs: [line instanceof Line, line.price],
      rules: [
        refusal(() => find(Object.assign(new Filter(), { text: 'x' }))),
        refusal(() => loadAs(Order, { code: 'x' })),
      ],
    };
    console.log(JSON.stringify(observed));
  });
