import type { Registry } from '../../graphql/registry/registry';
import { checkGenerable } from '../codegen/check-generable';
import { withoutHiddenMembers } from '../codegen/hidden-members';
import { literal } from '../codegen/source-text';
import { chooseParts } from './choose-parts';
import { printClass } from './print-class';
import { printRepository } from './print-repository';
import { Target } from './target';

/**
 * The text of a TypeScript module with a class for an object type, and its repository.
 *
 * @param modulePath The specifier by which the printed file imports the generated module.
 * @throws UsageError if there is no such object type, and SchemaError if no module can be generated.
 */
export function scaffoldModule(given: Registry, typeName: string, modulePath: string): string {
  const registry = withoutHiddenMembers(given);
  checkGenerable(registry);
  const target = new Target(registry, typeName);
  const parts = chooseParts(target);
  const sections = [
    [
      '// Printed by `snugql scaffold`, from names and shapes alone. Review each part before it runs.',
      "import { defineRepository, Field, ObjectType } from 'snugql';",
      `import * as api from ${literal(modulePath)};`,
    ],
    [
      '// A manager or a store must have this same schema. If your app has one, import that instead.',
      'export const schema = api.createSchema();',
    ],
    ...printClass(target, parts.key),
    printRepository(target, parts),
  ];
  const texts = sections.filter(lines => lines.length).map(lines => lines.join('\n'));
  return `${texts.join('\n\n')}\n`;
}
