import 'reflect-metadata';
import { Expose, Type } from 'class-transformer';
import { IsDate, IsIn, IsInt, IsString, ValidateNested } from 'class-validator';

export class User {
  @IsString() login!: string;
}

export class Repo {
  @Expose({ name: 'full_name' }) @IsString() fullName!: string;
}

export class Issue {
  @IsInt() number!: number;
  @IsString() title!: string;
  @IsIn(['open', 'closed']) state!: 'open' | 'closed';
  @Expose({ name: 'created_at' }) @Type(() => Date) @IsDate() createdAt!: Date;
}

export class Comment {
  @IsString() body!: string;
  @Type(() => User) @ValidateNested() user!: User;
}
