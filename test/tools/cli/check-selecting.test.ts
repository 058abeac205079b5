import { Schema } from 'snugql';
import { checkClasses } from '../../../src/tools/cli/check-classes';
import { findClasses } from '../../../src/tools/cli/find-classes';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { FORGE } from '../../support/forge';
import { loadModule } from '../codegen/load-module';

const { Issue, Repository } = loadModule(generateModule(Schema.fromSDL(FORGE).registry));
const check = (exports: object, sdl = FORGE) =>
  checkClasses(Schema.fromSDL(sdl).registry.definition, findClasses(exports));

class Ticket extends Issue.$select(_ => _.number) {}
class Card extends Repository.$select(_ =>
  _.createdAt.stargazerCount
    .languages(_ => _.name.color)
    .parent(_ => _.watcherCount.issues({ order: 'DESC' }, Ticket)),
) {}

test('a class from $select that fits has only its deprecations listed, at any depth', () => {
  expect(check({ Card }, FORGE.replace('DESC', '$& @deprecated(reason: "Slow.")'))).toEqual({
    broken: [],
    deprecated: [
      'Card.parent: Repository.watcherCount is deprecated: Use stargazerCount.',
      'Card.parent: Order.DESC is deprecated: Slow.',
    ],
  });
});

test('each fault in it is listed once, and those of a class inside it under that class', () => {
  const changed = FORGE.replace('stargazerCount: Int!', '')
    .replace('name: String!\n    color: String', 'label: String')
    .replace('order: Order): [Issue', 'first: Int): [Issue')
    .replace('number: Int!', '');

  expect(check({ Card }, changed).broken).toEqual([
    expect.stringMatching(/^Card.stargazerCount: Repository has no field/),
    expect.stringMatching(/^Card.languages: Language has no field "name"/),
    expect.stringMatching(/^Card.languages: Language has no field "color"/),
    expect.stringMatching(/^Card.parent: .*no argument "order"/),
    expect.stringMatching(/^Ticket.number: Issue has no field/),
  ]);
});

test('a build function that fails, and fields that cannot merge, are findings', () => {
  class Empty extends Issue.$select(() => {}) {}
  class Twice extends Issue.$select(_ => _.title.$as('title').number) {}

  expect(check({ Empty, Twice }).broken).toEqual([
    expect.stringMatching(/^Empty: A build function must return the builder/),
    expect.stringMatching(/^Twice: "title" is selected twice/),
  ]);
});
