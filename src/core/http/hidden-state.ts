// Reflection cannot see private fields, so the class's source is searched. This pattern first
// removes strings, comments, static fields and uses such as `this.#x`.

const NO_FIELD = /(["'`])(?:\\.|(?!\1)[^\\])*\1|\/\/.*|\/\*[^]*?\*\/|(?:static\s+|\.)#/g;
// A private field as it is written, and as TypeScript, esbuild, Babel and SWC compile it.
const PRIVATE_FIELD =
  /#[\w$]+\s*[^\w$\s(]|#[\w$]+\s*\n|\.set\(this,|private_?(Add|field_?(init|loose))/i;

const verdicts = /* @__PURE__ */ new WeakMap<object, boolean>();

export function hasPrivateField(prototype: object): boolean {
  if (!verdicts.has(prototype)) {
    const source = Function.prototype.toString.call(prototype.constructor ?? Object);
    verdicts.set(prototype, PRIVATE_FIELD.test(source.replace(NO_FIELD, '')));
  }
  return verdicts.get(prototype)!;
}

function hasGetter(prototype: object): boolean {
  return Object.values(Object.getOwnPropertyDescriptors(prototype)).some(({ get }) => get);
}

/** Whether `value` is an instance that holds more than its enumerable properties show. */
export function hidesState(value: object): boolean {
  const line: object[] = [];
  for (
    let at = Object.getPrototypeOf(value);
    at && Object.getPrototypeOf(at);
    at = Object.getPrototypeOf(at)
  ) {
    line.push(at);
  }
  if (line.some(hasPrivateField)) return true;
  const showsNothing = line.length > 0 && !Object.keys(value).length;
  return showsNothing && (Reflect.ownKeys(value).length > 0 || line.some(hasGetter));
}

/** The error message for an instance that hides state. */
export function hiddenStateOf(value: object): string {
  return `A ${value.constructor.name} has private state, which would not be sent`;
}
