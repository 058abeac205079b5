// What sliced modules import. Only `snugql generate` has a use for it.
//
// Modules name these, so none is ever renamed or dropped. Each part has a file of its own, because
// esbuild loads at once whatever a file imports, even if only a lazy chunk uses it.
export { defineSlice } from './graphql/schema/define-slice';
export { openSlice } from './graphql/schema/open-slice';
export { $field } from './graphql/schema/parts/field';
export { $with } from './graphql/schema/parts/with';
export { defer } from './graphql/schema/parts/defer';
export { describe } from './graphql/schema/parts/describe';
export { deserialize } from './graphql/schema/parts/deserialize';
export { fragment } from './graphql/schema/parts/fragment';
export { numbers } from './graphql/schema/parts/numbers';
export { paginate } from './graphql/schema/parts/paginate';
export { prepare } from './graphql/schema/parts/prepare';
export { serialize } from './graphql/schema/parts/serialize';
export { subscription } from './graphql/schema/parts/subscription';
export { times } from './graphql/schema/parts/times';
export { transform } from './graphql/schema/parts/transform';
