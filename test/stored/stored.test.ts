// The files here were written by a release. They are never rewritten: a new format gets a new file.
// The generated module of each format is here too, and is opened in test/tools/codegen.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BigIntScalar, DateTimeScalar, Field, ObjectType, Schema } from 'snugql';

@ObjectType('Issue')
class Ticket {
  @Field() id!: string;
  @Field({ name: 'title' }) heading!: string;
}

const open = (file: string) =>
  Schema.fromPath(join(__dirname, file), { types: [DateTimeScalar, BigIntScalar] });

test.each(['schema.json', 'schema.graphql'])('the stored %s opens whole', async file => {
  const schema = await open(file);
  expect(schema.describe('Issue')).toMatch(
    /A reported problem\.\nImplements: Node.*Deprecated\. Use id\./s,
  );
  expect(schema.describe('Query')).toContain('find(by: By!, limit: Int = 10): [Node!]!');
  expect(() => schema.query(_ => _.find({ by: {} }, Ticket))).toThrow('exactly one field');
});

test('a stored result of version 1 opens whole', async () => {
  const schema = await open('schema.json');
  const text = readFileSync(join(__dirname, 'result-1.json'), 'utf8');
  const { pages, total } = schema.deserialize(text, { classes: [Ticket] });
  const [ticket, user] = pages[0].found;

  expect(total).toBe(2);
  expect(ticket).toBeInstanceOf(Ticket);
  expect(ticket).toEqual({
    __typename: 'Issue',
    id: '1',
    heading: 'Crash',
    state: 'OPEN',
    openedAt: new Date('2020-01-02T03:04:05Z'),
    views: 9007199254740993n,
    related: [ticket, null],
  });
  expect(user).toBeInstanceOf(schema.types.User);
});
