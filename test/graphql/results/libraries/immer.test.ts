import { configureStore, createSlice } from '@reduxjs/toolkit';
import { immerable, produce } from 'immer';
import { Field, ObjectType, Schema } from 'snugql';
import { MODES, Repo, resultOf, schemaWith, SDL } from './library';

describe.each(MODES)("with unselected: '%s'", mode => {
  const schema = schemaWith(mode);
  const load = () => resultOf(schema, _ => _.name.at.owner(_ => _.login));
  const rename = (state, name: string) =>
    produce(state, (draft: any) => {
      draft.result.repo.name = name;
    }) as any;

  test('immer copies a nested result each time, with its class, and shares the rest', () => {
    const first = { result: load() };
    const second = rename(first, 'b');
    const repos = [first, second, rename(second, 'c')].map(state => state.result.repo);
    expect(repos.map(repo => repo.shout)).toEqual(['A', 'B', 'C']);
    expect(repos[2]).toBeInstanceOf(Repo);
    expect(repos[2].owner).toBe(repos[0].owner);
  });

  test('a recipe reads a renamed property that a builder selected', () => {
    @ObjectType('Repo')
    class Titled {
      @Field({ name: 'name' }) title!: string;
    }
    const titled = Schema.fromSDL(SDL, { types: [Titled], unselected: mode });
    const next = produce(
      resultOf(titled, _ => _.name),
      (draft: any) => {
        draft.repo.name = `${draft.repo.title}!`;
      },
    ) as any;
    expect(next.repo.title).toBe('a!');
  });

  test('a reducer of Redux Toolkit leaves the earlier state as it was', () => {
    const { reducer, actions } = createSlice({
      name: 'home',
      initialState: { result: null as any },
      reducers: {
        loaded(state, { payload }) {
          state.result = payload;
        },
        transferred(state, { payload }) {
          state.result.repo.owner.login = payload;
        },
      },
    });
    const store = configureStore({ reducer, middleware: all => all({ serializableCheck: false }) });
    const states = [actions.loaded(load()), actions.transferred('d'), actions.transferred('e')].map(
      action => (store.dispatch(action), store.getState()),
    );
    expect(states.map(state => state.result.repo.owner.login)).toEqual(['c', 'd', 'e']);
  });

  test('a result with private members is not changed in place either', () => {
    @ObjectType('Repo')
    class Secretive {
      @Field() name!: string;
      #secret = 1;
      tell() {
        return this.#secret;
      }
    }
    const state = { result: resultOf(schema, Secretive) };
    expect(rename(state, 'b').result.repo.name).toBe('b');
    expect([state.result.repo.name, state.result.repo.tell()]).toEqual(['a', 1]);
  });

  test('a class can keep its instances out of immer', () => {
    @ObjectType('Repo')
    class Kept {
      @Field() name!: string;
      get [immerable]() {
        return false;
      }
    }
    const state = { result: resultOf(schema, Kept) };
    expect(rename(state, 'b').result.repo).toBe(state.result.repo);
  });
});

test("immer's copy can be stored, unless it is a plain instance", () => {
  const store = (schema: Schema) =>
    schema.serialize(produce(resultOf(schema, Repo), (draft: any) => void (draft.repo.name = 'b')));
  const schema = schemaWith('throw');
  expect(schema.deserialize(store(schema)).repo.shout).toBe('B');
  expect(() => store(schemaWith('undefined'))).toThrow('that no operation loaded');
});
