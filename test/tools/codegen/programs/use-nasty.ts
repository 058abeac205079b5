import { execute } from 'snugql';
import * as api from './nasty';

class Loud extends api.Odd {
  shout() {
    return this.name.toUpperCase();
  }
}

export async function main(url: string) {
  const input: api.function = { length: 3, then: api.enum.constructor };
  const query = api
    .createSchema({ url, types: [Loud] })
    .query(_ =>
      _.odd({ input, one: { many: { one: { at: 'now' } } } }, _ =>
        _.constructor
          .$field('then')
          .name.length.toString({ valueOf: 1 })
          .new.type.args.step.$directive('class'),
      ).all(_ => _.$on('Base', _ => _.name)),
    );
  const { odd, all } = await execute(query, { url });
  const texts: string[] = [odd.constructor, odd.then, odd.name];
  const classes = [
    api.Blob,
    api.Object,
    api.Promise,
    api.Schema,
    api.createSchema$,
    api.string,
    api.default$,
    api.class,
  ];
  return {
    fields: [
      ...texts,
      odd.length satisfies number,
      odd.toString satisfies string,
      odd.new,
      odd.shout(),
    ],
    found: classes.map(cls => all.find(item => item instanceof cls)?.name),
    implementers: all.filter(item => item instanceof api.interface).length,
    values: Object.keys(api.enum),
  };
}
