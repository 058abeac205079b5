import { Transform, Type } from 'class-transformer';
import { MinLength } from 'class-validator';
import { Field, InputType, ObjectType, loadAs, validateResult } from 'snugql';
import { connect } from './connect';
import { failureOf } from './failure';

@InputType('NewBook')
class NewBook {
  @Field() @MinLength(3) @Transform(({ value }) => value.trim()) title: string;

  constructor(title: string) {
    this.title = title;
  }
}

@ObjectType('Book')
class LoudBook {
  @Field() @MinLength(4) @Transform(({ value }) => value.toUpperCase()) title!: string;
}

class Order {
  @MinLength(2) item!: string;
  @Type(() => Date) placed!: Date;
}

export async function inputs() {
  const { schema, executor } = await connect();
  const add = (title: string) => schema.mutation(_ => _.add({ input: new NewBook(title) }));
  return { sent: await executor.execute(add('  Ada  ')), broken: await failureOf(() => add('x')) };
}

export async function results() {
  const { schema, executor } = await connect();
  const result = await executor.execute(schema.query(_ => _.book({ id: '3' }, LoudBook)));
  return { result, broken: await failureOf(() => validateResult(result)) };
}

export async function plainJson() {
  const order = loadAs(Order, { item: 'tea', placed: '2020-02-02' });
  return {
    isOrder: order instanceof Order,
    year: order.placed.getUTCFullYear(),
    broken: await failureOf(() => loadAs([Order], [{ item: 'x' }])),
  };
}
