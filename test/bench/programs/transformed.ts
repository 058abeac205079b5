// The same classes as in classes.ts, written for class-transformer.
import 'reflect-metadata';
import { Type } from 'class-transformer';

class Language {}
class User {}
class Label {}

class Release {
  @Type(() => User) author!: User | null;
}

export class TransformedRepo {
  @Type(() => Date) createdAt!: Date;
  @Type(() => Language) primaryLanguage!: Language | null;
  @Type(() => Release) latestRelease!: Release | null;
}

export class TransformedIssue {
  @Type(() => Date) createdAt!: Date;
  @Type(() => User) author!: User | null;
  @Type(() => Label) labels!: Label[];
}
