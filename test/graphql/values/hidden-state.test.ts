import * as swc from '@swc/core';
import * as esbuild from 'esbuild';
import { SelectionError, rawQuery } from 'snugql';
import ts from 'typescript';
import { echoing } from './echo';

const { sent } = echoing('scalar Any');
const make = (code: string) => new Function(`${code}; return new Money()`)();
const PARTLY = 'class Money { currency = "EUR"; #cents = 5; show() { return this.#cents } }';

test.each([
  'class Money { #cents = 5 }',
  'class Money{#a}',
  PARTLY,
  'class Base { #cents = 5 } class Money extends Base { currency = "EUR" }',
  'class Money { get cents() { return 5 } }',
  'class Money { [Symbol()] = 5 }',
  ts.transpile(PARTLY, { target: ts.ScriptTarget.ES2020 }),
  esbuild.transformSync(PARTLY, { target: 'es2020' }).code,
  swc.transformSync(PARTLY, { jsc: { target: 'es2020' } }).code,
])('an instance with state that JSON would drop is refused at any depth: %#', code => {
  const money = make(code);

  expect(() => sent('Any', money)).toThrow(/Money has private state.*toJSON/);
  expect(() => sent('box', { Any: [{ a: [money] }] })).toThrow(SelectionError);
  expect(() => rawQuery('{ a }', { money })).toThrow(SelectionError);
});

test('such an instance is no empty input object either', () => {
  expect(() => sent('box', make('class Money { #cents = 5 }'))).toThrow('@InputType');
});

test.each([
  ['class Money {}', '{}'],
  ['class Money { #cents = 5; toJSON() { return this.#cents } }', '5'],
  [
    'class Money { c = "#fff;"; static #n = 0; #check() {} get d() { return Money.#n } }',
    '{"c":"#fff;"}',
  ],
])('%s is sent', (code, json) => {
  expect(sent('Any', make(code))).toBe(json);
});
