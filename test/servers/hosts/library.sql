-- The API that app/library.ts is written against. The other hosts copy its names.
create table author (name text primary key);

create table book (
  isbn text primary key,
  title text not null,
  published_at timestamptz not null,
  copies bigint not null,
  author_name text not null constraint written_by references author
);
create index on book (author_name);
comment on constraint written_by on book is '@fieldName author';

insert into author select 'Author ' || n from generate_series(0, 2) n;
insert into book
select
  'b' || lpad(n::text, 2, '0'),
  'Book ' || n,
  timestamptz '2024-03-01 12:00:00.123456Z' + n * interval '24 hours',
  9007199254740992 + n,
  'Author ' || n % 3
from generate_series(1, 23) n;

create function retitle(isbn text, title text) returns book strict language plpgsql as $$
declare
  changed book;
begin
  if title = '' then raise 'A title cannot be empty'; end if;
  update book set title = retitle.title where book.isbn = retitle.isbn returning * into changed;
  perform pg_notify('retitled', json_build_object('isbn', isbn, 'title', title)::text);
  return changed;
end $$;
comment on function retitle is '@resultFieldName book';
