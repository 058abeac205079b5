import 'reflect-metadata';
import { Expose, Transform, Type } from 'class-transformer';
import { IsEmail, IsInt, ValidateNested } from 'class-validator';
import { HttpResponse, LoadError, UsageError, ValidationFailed, loadAs } from 'snugql/http';

class User {
  @IsEmail() email!: string;
}

class Issue {
  @IsInt() number!: number;
  @Expose({ name: 'created_at' }) @Type(() => Date) createdAt!: Date;
  @ValidateNested() @Type(() => User) assignees!: User[];
}

const json = { number: 1, created_at: '2020-01-01T00:00:00Z', assignees: [{ email: 'a@b.test' }] };

function failureOf(load: () => unknown): LoadError {
  try {
    load();
  } catch (error) {
    expect(error).toBeInstanceOf(LoadError);
    return error as LoadError;
  }
  throw new Error('Expected a LoadError');
}

describe('loadAs', () => {
  it('makes instances, nested ones too, from JSON, a list or a response', () => {
    const issue = loadAs(Issue, json);
    expect(issue).toBeInstanceOf(Issue);
    expect(issue.assignees[0]).toBeInstanceOf(User);
    expect(issue.createdAt).toEqual(new Date('2020-01-01'));
    expect(loadAs(Issue, [json])).toStrictEqual([issue]);
    expect(loadAs([Issue], new HttpResponse(200, JSON.stringify([json])))).toStrictEqual([issue]);
  });

  it('takes a class without decorators, and keeps its prototype from the data', () => {
    class Plain {}
    const loaded = loadAs(Plain, JSON.parse('{"a":1,"__proto__":{"b":2},"constructor":3}'));
    expect(Object.getPrototypeOf(loaded)).toBe(Plain.prototype);
    expect({ ...loaded }).toEqual({ a: 1 });
  });

  it('lists every broken rule with its path, and shows no value', () => {
    const bad = { ...json, number: 'hush', assignees: [...json.assignees, { email: 'hush' }] };
    const error = failureOf(() => loadAs(Issue, [json, bad]));
    expect(error.message).toBe(
      'Cannot load [1].number: number must be an integer number (and 1 more)',
    );
    expect(error.path).toEqual([1, 'number']);
    expect(error.cause).toBeInstanceOf(ValidationFailed);
    expect((error.cause as ValidationFailed).failures).toEqual([
      { path: [1, 'number'], rule: 'isInt', message: 'number must be an integer number' },
      { path: [1, 'assignees', 1, 'email'], rule: 'isEmail', message: 'email must be an email' },
    ]);
  });

  it('names the place where the shape is wrong', () => {
    expect(failureOf(() => loadAs(Issue, null)).message).toContain(
      'Issue needs an object, but got null',
    );
    expect(failureOf(() => loadAs(Issue, [json, 'text'])).path).toEqual([1]);
    expect(failureOf(() => loadAs([Issue], json)).message).toContain('expected a list of Issue');
    expect(() => loadAs(undefined as never, json)).toThrow(UsageError);
  });

  it('keeps what a transform throws out of the message', () => {
    class Link {
      @Transform(({ value }) => BigInt(value)) id!: bigint;
    }
    const error = failureOf(() => loadAs(Link, { id: 'hush' }));
    expect(error.message).toBe('Cannot load the data: a constructor or transform of Link threw');
    expect(error.cause).toMatchObject({ name: 'SyntaxError' });
  });
});
