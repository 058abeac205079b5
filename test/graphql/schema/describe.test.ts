import { Schema } from 'snugql';
import { FORGE } from '../../support/forge';

const schema = Schema.fromSDL(FORGE);

test("describe gives a type's fields, arguments, docs and deprecations", () => {
  const text = schema.describe('Repository');
  expect(text).toMatch(
    /^Repository \(object\)\nA place for code\.\nImplements: Node\n\n {2}id: ID!\n {2}name: String!\n {6}Its short name\./,
  );
  expect(text).toContain('  watcherCount: Int\n      Deprecated. Use stargazerCount.');
  expect(text).toContain('shortDescriptionHTML(limit: Int = 200): String!');
  expect(schema.describe('State')).toBe('State (enum)\n\n  OPEN\n  CLOSED');
  expect(schema.describe('Hit')).toBe('Hit (union)\nOne of: Issue, Pull, Repository');
  expect(() => schema.describe('Repo')).toThrow('Did you mean "Repository"?');
});
