// Each "build" declares the same classes, under the names that a minifier might have given them.
import { HttpResponse, LoadError, Schema } from 'snugql';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { loadModule } from '../../tools/codegen/load-module';

const SDL = 'type Issue { id: ID!, title: String } type Query { a: Issue, b: Issue }';
const MODULE = generateModule(Schema.fromSDL(SDL).registry);
const REPLY = '{"data":{"a":{"id":"1","title":"x"},"b":{"id":"2","title":"y"}}}';

type Body = (base: any) => any;

const card: Body = base =>
  class extends base {
    kind() {
      return 'card';
    }
  };

const line: Body = base =>
  class extends base {
    kind() {
      return 'line';
    }
  };

const wideLine: Body = base =>
  class extends base {
    kind() {
      return 'line';
    }
    width() {}
  };

const rewrittenLine: Body = base =>
  class extends base {
    kind() {
      return ['line'][0];
    }
  };

function build(names: string, ...bodies: Body[]) {
  const { createSchema, Issue } = loadModule(MODULE);
  const schema = createSchema();
  const classes = bodies.map((body, i) =>
    Object.defineProperty(body(Issue.$select(_ => _.id.title)), 'name', {
      value: names.split(' ')[i],
    }),
  );
  const query = () => schema.query(_ => _.a(classes[0]).b(classes[1]));
  return {
    write: (): string => schema.serialize(query().load(new HttpResponse(200, REPLY))),
    read: (text: string) =>
      Object.values<any>(schema.deserialize(text, { classes })).map(one => one.kind()),
  };
}

test.each([
  ['Card Line', 'e t'],
  ['e t', 'Card Line'],
  ['e t', 't e'],
  ['e t', 'e t'],
])('classes that were named %s are found as %s', (before, after) => {
  const text = build(before, card, wideLine).write();

  expect(build(after, card, wideLine).read(text)).toEqual(['card', 'line']);
});

test.each(['e t', 't e', 'n r'])('classes with equal members are told apart as %s', after => {
  expect(build(after, card, line).read(build('e t', card, line).write())).toEqual(['card', 'line']);
});

test.each([
  ['Card Line', line],
  ['t e', rewrittenLine],
])('classes that cannot be told from those named %s are refused', (before, body) => {
  const text = build(before, card, line).write();

  expect(() => build('e t', card, body).read(text)).toThrow(LoadError);
});

test.each(['Card Line', 'A B'])('a class named as in %s may gain a member', names => {
  const text = build(names, line, wideLine).write();
  const taller: Body = base =>
    class extends wideLine(base) {
      height() {}
    };

  expect(build(names, line, taller).read(text)).toEqual(['line', 'line']);
});

test('a class with a name of its own is never taken for another', () => {
  const text = build('Card Line', card, wideLine).write();

  expect(() => build('Card Row', card, wideLine).read(text)).toThrow('stored as a Line');
});
