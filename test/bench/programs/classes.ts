import { DateTimeScalar, Field, ObjectType, Schema } from 'snugql';
import { SDL } from './api';

@ObjectType('Language')
export class Language {
  @Field() name!: string;
}

@ObjectType('User')
export class Author {
  @Field() login!: string;
}

@ObjectType('Release')
export class Release {
  @Field() tagName!: string;
  @Field(() => Author) author!: Author | null;
}

@ObjectType('Repository')
export class Repo {
  @Field() name!: string;
  @Field() createdAt!: Date;
  @Field() stargazerCount!: number;
  @Field(() => Language) primaryLanguage!: Language | null;
  @Field(() => Release) latestRelease!: Release | null;
}

@ObjectType('User')
export class User {
  @Field() login!: string;
  @Field() url!: string;
}

@ObjectType('Label')
export class Label {
  @Field() name!: string;
  @Field() color!: string;
}

@ObjectType('Issue')
export class Issue {
  @Field() id!: string;
  @Field() number!: number;
  @Field() title!: string;
  @Field() state!: string;
  @Field() createdAt!: Date;
  @Field(() => User) author!: User | null;
  @Field(() => Label) labels!: Label[];
}

export const makeSchema = (dateTime: any = DateTimeScalar) =>
  Schema.fromSDL(SDL, { types: [dateTime] });
