// Loads the packages named in its arguments in that order. After each one it decorates a class as
// tsc would, and at the end it prints what is still known of them.
const copies = [];
const classes = [];
const services = [];

for (const name of process.argv.slice(2)) {
  const loaded = require(name);
  if (loaded.Schema) {
    class Item {}
    loaded.Field()(Item.prototype, 'day');
    loaded.ObjectType('Item')(Item);
    copies.push(loaded);
    classes.push(Item);
  }
  class Service {}
  Reflect.metadata('design:paramtypes', [Map])(Service);
  services.push(Service);
}

const sdl = 'scalar DateTime type Item { day: DateTime, size: Int } type Query { item: Item }';
const { DateTimeScalar, Field, ObjectType, Schema } = copies.at(-1);

function clash() {
  class Wrong {}
  Reflect.decorate([Field(), Reflect.metadata('design:type', String)], Wrong.prototype, 'size');
  ObjectType('Item')(Wrong);
  try {
    Schema.fromSDL(sdl, { types: [Wrong] });
  } catch (error) {
    return error.problems[0];
  }
}

function injected() {
  const { container, injectable } = require('tsyringe');
  class Engine {}
  class Car {
    constructor(engine) {
      this.engine = engine;
    }
  }
  Reflect.decorate([injectable(), Reflect.metadata('design:paramtypes', [Engine])], Car);
  return container.resolve(Car).engine instanceof Engine;
}

const selects = Item => {
  const schema = Schema.fromSDL(sdl, { types: [DateTimeScalar, Item] });
  return /item \{\s+day\s+\}/.test(schema.query(_ => _.item(Item)));
};
const observed = {
  selects: classes.every(selects),
  kept: services.map(cls => Reflect.getMetadata('design:paramtypes', cls)?.[0] === Map),
  clash: clash(),
  injected: injected(),
};
console.log(JSON.stringify(observed));
