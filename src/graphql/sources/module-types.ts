// What the compiler checks of the `types` that a generated `createSchema` is given.
import type {
  Api,
  FieldsOf,
  LeafValue,
  NameIn,
  RefOf,
  TypeName,
  Wrapped,
} from '../selection/types/api-types';
import type { ClassesIn, InstanceOf } from '../values/leaf-types';

/** `unknown` if results can be typed correctly from `Types`, or else an error message. */
export type CheckedTypes<Types, A extends Api> = OrUnknown<
  ListProblem<Types> | ClassProblem<ClassesIn<Types>, A>
>;

type OrUnknown<Problem> = [Problem] extends [never] ? unknown : Problem;

// In the element type of a plain array, a class with no `typeName` can absorb the other classes.
type ListProblem<Types> = Types extends { length: infer Length }
  ? number extends Length
    ? [Exclude<ClassesIn<Types>, { typeName: string }>] extends [never]
      ? never
      : 'Write this list in place, or with "as const", so that each class keeps its type'
    : never
  : never;

type ClassProblem<C, A extends Api> = C extends { typeName: infer Name extends string }
  ? string extends Name
    ? 'Make typeName readonly, so that its type is the name'
    : Name extends TypeName<A>
      ? `${Name}.${Misread<InstanceOf<C>, FieldsOf<Name, A>, A> & string} has another type in your class. Extend ${Name}<typeof scalars>, where scalars lists your scalar and enum classes`
      : never
  : never;

/** The leaf fields whose type in the class differs from the type that they will be loaded as. */
type Misread<Instance, Fields, A extends Api> = {
  [Key in keyof Fields & keyof Instance]: NameIn<RefOf<Fields[Key]>> extends infer Name
    ? Name extends TypeName<A> | '__typename'
      ? never
      : unknown extends LeafValue<Name, A>
        ? never
        : Wrapped<RefOf<Fields[Key]>, LeafValue<Name, A>> extends Instance[Key]
          ? never
          : Key
    : never;
}[keyof Fields & keyof Instance];
