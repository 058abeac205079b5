import { Expose, Type } from 'class-transformer';
import { LoadError, loadAs } from 'snugql';

class Person {
  name!: string;
  get shout(): string {
    return this.name.toUpperCase();
  }
}
class Employee extends Person {}
class Manager extends Employee {}

const JSON_ADA = { shout: 'sent', name: 'ada' };

test.each([Person, Employee, Manager])('a key that matches a getter of %p is passed over', cls => {
  const loaded = loadAs(cls, JSON_ADA);
  expect([{ ...loaded }, loaded.shout, loaded.constructor]).toEqual([{ name: 'ada' }, 'ADA', cls]);
});

test('so it is in nested classes, even those that the data chooses', () => {
  class Team {
    @Type(() => Employee) members!: Employee[];
    @Type(given => (given!.object.isLarge ? Manager : Person)) lead!: Person;
  }
  const [team] = loadAs([Team], [{ members: [JSON_ADA], isLarge: true, lead: JSON_ADA }]);
  expect([team.members[0].shout, team.lead.shout]).toEqual(['ADA', 'ADA']);
  expect(team.lead).toBeInstanceOf(Manager);
});

test('an inherited getter may be exposed, or lend its name to another property', () => {
  class Base extends Person {
    @Expose({ name: 'name_length' }) get length(): number {
      return this.name.length;
    }
  }
  class Renamed extends Base {
    @Expose({ name: 'shout' }) sent!: string;
  }
  const loaded = loadAs(Renamed, { name_length: 9, ...JSON_ADA });
  expect([loaded.length, loaded.shout, loaded.sent]).toEqual([3, 'ADA', 'sent']);
});

test('a setter gets its value, though its getter cannot be read before that', () => {
  class Trimmed {
    #text!: string;
    get text(): string {
      return this.#text.trim();
    }
    set text(text: string) {
      this.#text = text;
    }
  }
  expect(loadAs(Trimmed, { text: ' a ' }).text).toBe('a');
  expect(loadAs(class extends Trimmed {}, { text: ' b ' }).text).toBe('b');
  expect(() => new Trimmed().text).toThrow(TypeError);
});

test('classes are left as they were, after a failure too', () => {
  expect(() => loadAs(Employee, [JSON_ADA, null])).toThrow(LoadError);
  expect(Reflect.ownKeys(Employee.prototype)).toEqual(['constructor']);
  expect(() => new Employee().shout).toThrow(TypeError);
});
