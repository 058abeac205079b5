import { instanceToPlain, plainToInstance, Transform } from 'class-transformer';
import fc from 'fast-check';
import { transformOf } from '../../../src/graphql/decorators/transforms';

const options = fc.record(
  { toClassOnly: fc.boolean(), toPlainOnly: fc.boolean(), groups: fc.subarray(['admin']) },
  { requiredKeys: [] },
);

test('the same transforms run, in the same order, as in class-transformer', () => {
  const generations = fc.array(fc.array(options, { maxLength: 3 }), { maxLength: 3 });
  fc.assert(
    fc.property(generations, line => {
      let cls = class {
        trail = '';
      };
      for (const [depth, steps] of line.entries()) {
        cls = class extends cls {};
        for (const [at, step] of steps.entries()) {
          Transform(({ value }) => `${value} ${depth}.${at}`, step)(cls.prototype, 'trail');
        }
      }
      const trail = (way: 'load' | 'dump') => transformOf(cls, 'trail', way)?.('', {}) ?? '';

      expect(trail('load')).toBe(plainToInstance(cls, { trail: '' }).trail);
      expect(trail('dump')).toBe(instanceToPlain(new cls()).trail);
    }),
    { seed: 1 },
  );
});

test('finding the transforms leaves Map as it was', () => {
  expect(transformOf(class {}, 'name', 'load')).toBeUndefined();
  expect(String(Map.prototype.has)).toContain('[native code]');
});
