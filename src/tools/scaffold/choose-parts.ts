import type { Choice, Code } from './choice';
import { chooseCreate } from './choose-create';
import { chooseFindMany } from './choose-find-many';
import { chooseKey, type EntityKey } from './choose-key';
import { chooseList } from './choose-list';
import { chooseRemove, type Removal } from './choose-remove';
import { chooseUpdate, type Update } from './choose-update';
import type { Target } from './target';

/** What was chosen for a type, or left out. */
export interface Parts {
  readonly key: Choice<EntityKey>;
  readonly list: Choice<Code>;
  readonly findMany: Choice<Code>;
  readonly create: Choice<Code>;
  readonly update: Choice<Update>;
  readonly remove: Choice<Removal>;
}

export function chooseParts(target: Target): Parts {
  const { part: key, candidates } = chooseKey(target);
  const findMany = key ? chooseFindMany(target, key) : { candidates: [] };
  const [update, remove] = [chooseUpdate(target, key), chooseRemove(target, key)];
  // An `id` may be unique only within a parent. It counts as a key if some root field takes it
  // alone.
  const isConfirmed = key?.finder ?? findMany.part ?? update.part ?? remove.part;
  const unconfirmed = (key?.fields ?? []).map(
    name => `${name}, which no root field takes by itself`,
  );
  return {
    key: isConfirmed ? { part: key, candidates } : { candidates: [...unconfirmed, ...candidates] },
    list: chooseList(target, key),
    findMany,
    create: chooseCreate(target, key),
    update,
    remove,
  };
}
