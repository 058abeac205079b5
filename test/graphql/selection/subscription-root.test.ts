import { SelectionError } from 'snugql';
import { schema } from '../live/api';

const built = (build: (_: any) => any) => () => schema.subscription(build);
const written = (text: string) => () => schema.operation(text);

test.each([
  ['$include', built(_ => _.$include(true, _ => _.news))],
  ['$skip', built(_ => _.$skip(false, _ => _.news))],
  ['the directive on a field', built(_ => _.news.$directive('include', { if: true }))],
  ['$skip in a fragment', built(_ => _.$on('Subscription', _ => _.$skip(false, _ => _.news)))],
  ['@include', written('subscription { news @include(if: true) }')],
  ['@skip with a variable', written('subscription ($s: Boolean!) { news @skip(if: $s) }')],
  ['an inline fragment with @skip', written('subscription { ... @skip(if: false) { news } }')],
  [
    '@include in a named fragment',
    written('subscription { ...F } fragment F on Subscription { ...F news @include(if: true) }'),
  ],
])("%s at a subscription's root is refused", (_what, make) => {
  expect(make).toThrow(SelectionError);
  expect(make).toThrow('cannot have @skip or @include at its root');
});

test('a condition below the root is accepted', () => {
  expect(built(_ => _.published(_ => _.$include(true, _ => _.title)))().document).toContain(
    '@include',
  );
  expect(written('subscription { published { title @skip(if: true) } }')().document).toContain(
    '@skip',
  );
});
