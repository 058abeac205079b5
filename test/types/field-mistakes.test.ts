import { Schema } from 'snugql';
import { generateModule } from '../../src/tools/codegen/generate-module';
import { FORGE } from '../support/forge';
import { Consumer } from './consumer';

const PRELUDE = `
import { Issue, Language, Repository, Root } from './forge';
class Lang extends Language.$select(_ => _.name) {}
class Ticket extends Issue.$select(_ => _.title) {}
class Plain { size = 1 }`;

// prettier-ignore
const MISTAKES: [property: string, sentence: string][] = [
  ['@Repository.$field() broken!: string', 'Repository.broken is String, which may be null: add | null'],
  ['@Repository.$field() broken?: string', 'Repository.broken is String, which may be null: add | null'],
  ['@Repository.$field() private broken!: string', 'Repository.broken is String, which may be null: add | null'],
  ['@Repository.$field() accessor broken!: string', 'Repository.broken is String, which may be null: add | null'],
  ['@Repository.$field() stargazerCount!: string', 'Repository.stargazerCount is Int!, which loads as a number'],
  ["@Repository.$field('stargazerCount') stars!: 1 | 2", 'Repository.stargazerCount is Int!, which loads as a number'],
  ['@Repository.$field() createdAt!: string', 'Repository.createdAt is DateTime!, which loads as a Date'],
  ['@Repository.$field() url!: string', 'Repository.url is URI!, whose values are unknown: generate with --scalar URI=Kind, or declare it unknown. For a scalar class of your own, use the $field of Type<typeof scalars>'],
  ["@Issue.$field() state!: 'OPEN'", 'Issue.state is State!, which loads as any of its values'],
  ["@Issue.$field() __typename!: 'Pull'", "Issue.__typename is String!, which loads as the type's name"],
  ['@Repository.$field() name!: string[]', 'Repository.name is String!, which cannot be declared as a list'],
  ['@Repository.$field(() => Lang) languages!: Lang', 'Repository.languages is [Language!]!, which must be declared as a list'],
  ['@Repository.$field() pushes!: (Date[] | null)[] | null', 'Repository.pushes is [[DateTime]], whose items may be null: add | null'],
  ['@Repository.$field() stars!: number', 'Repository has no field stars'],
  ["@Repository.$field('stargazers') stars!: number", 'Repository has no field stargazers'],
  ["@Repository.$field({ name: 'stargazers' }) stars!: number", 'Repository has no field stargazers'],
  ['@Repository.$field() languages!: Lang[]', 'Repository.languages is [Language!]!, which needs a class: write $field(() => Class)'],
  ['@Repository.$field(() => Lang) primaryLanguage!: Lang', 'Repository.primaryLanguage is Language, which may be null: add | null'],
  ['@Repository.$field(() => Ticket) languages!: Ticket[]', 'Repository.languages is [Language!]!, which is never of type Issue'],
  ['@Repository.$field(() => Plain) languages!: Lang[]', "Repository.languages is [Language!]!, and the property's type cannot hold the class that is named"],
  ['@Root.$field(() => Ticket) search!: Ticket[]', 'Root.search is [Hit!]!, which may be of a type that has no class here: name one, or add | { __typename: string }'],
  ['@Repository.$field({ args: { limit: 1 } }) name!: string', 'Repository.name has no argument limit'],
  ['@Repository.$field({ args: { limt: 1 } }) shortDescriptionHTML!: string', 'Repository.shortDescriptionHTML has no argument limt'],
  ["@Repository.$field({ args: { limit: '1' } }) shortDescriptionHTML!: string", 'Repository.shortDescriptionHTML cannot take this value for the argument limit'],
  ['@Root.$field({ args: { filter: { any: [{ size: 1, sinse: 1 }] } } }) echo!: unknown', 'Root.echo has no argument filter.any.sinse'],
  ["@Root.$field(() => Plain, { args: { owner: 'o' } }) repository!: Plain | null", 'Root.repository needs the argument name, in { args }'],
  ['@Root.$field(() => Plain) node!: Plain | null', 'Root.node needs the argument id, in { args }'],
  ["@Repository.$field({ name: 'shortDescriptionHTML', limit: 1 }) text!: string", '$field has no option limit. Arguments go in { args }'],
  ['@Repository.$field() static id: string', '$field goes on an instance property whose name has no #'],
];

const project = new Consumer();
beforeAll(() => {
  project.declare();
  project.write('forge.ts', generateModule(Schema.fromSDL(FORGE).registry));
  const classes = MISTAKES.map(([property], i) => `class C${i} { ${property} }`);
  project.write('fields.ts', [PRELUDE.replaceAll('\n', ' '), ...classes].join('\n'));
}, 120_000);
afterAll(() => project.remove());

describe.each(['standard', 'legacy'])('under %s decorators', kind => {
  let errors: string[];
  beforeAll(() => {
    const options = { experimentalDecorators: kind === 'legacy' };
    errors = project.compile(['fields.ts'], options).split(/^(?=\S)/m);
  }, 120_000);

  test.each(MISTAKES.map((row, i) => [...row, i + 2] as const))(
    '%s is one error: %s',
    (_, sentence, line) => {
      const own = errors.filter(error => error.startsWith(`fields.ts(${line},`));
      expect(own).toEqual([expect.stringContaining(`parameter of type '"${sentence}"'`)]);
    },
  );

  test('nothing else is an error', () => {
    expect(errors).toHaveLength(MISTAKES.length);
  });
});
