import { HttpResponse, Schema, type SchemaOptions } from 'snugql';

/** A schema in which each scalar has a field that takes and gives it, alone and inside an input. */
export function echoing(scalars: string, options?: SchemaOptions) {
  const names = [...scalars.matchAll(/scalar (?!type)(\w+)/g)].map(([, name]) => name);
  const schema = Schema.fromSDL(
    `${scalars}
    input Box { ${names.map(name => `${name}: [${name}]`).join(' ')} }
    type Query { box(v: Box): Int float: Float ${names.map(n => `${n}(v: ${n}): ${n}`).join(' ')} }`,
    options,
  );
  const result = (name: string, json: string) =>
    schema.query(_ => _[name]).load(new HttpResponse(200, `{"data":{"${name}":${json}}}`));
  const variablesOf = ({ request }) => /"variables":\{"v":(.*)\}\}$/.exec(request.content)![1];
  return {
    schema,
    result,
    variablesOf,
    load: (name: string, json: string) => result(name, json)[name],
    /** The JSON text that goes on the wire for an argument. */
    sent: (name: string, v: unknown) => variablesOf(schema.query(_ => _[name]({ v }))),
    revived: (name: string, json: string) =>
      schema.deserialize(schema.serialize(result(name, json)))[name],
  };
}
