// Strapi 5 with one localized content type. A document has the same `documentId` in every locale.
import { buildSchema } from 'graphql';
import { serve } from './serve';

const schema = buildSchema(`
  scalar I18NLocaleCode
  enum PublicationStatus { DRAFT, PUBLISHED }
  input PaginationArg { page: Int, pageSize: Int, start: Int, limit: Int }
  input ArticleInput { title: String }
  type Article { documentId: ID!, title: String, locale: String, localizations: [Article]! }
  type Query {
    articles(
      pagination: PaginationArg = {}
      sort: [String] = []
      status: PublicationStatus = PUBLISHED
      locale: I18NLocaleCode
    ): [Article]!
  }
  type Mutation {
    updateArticle(
      documentId: ID!
      data: ArticleInput!
      status: PublicationStatus = PUBLISHED
      locale: I18NLocaleCode
    ): Article
  }`);

const titles = { en: ['Hello', 'News', 'Goodbye'], fr: ['Bonjour', 'Nouvelles', 'Au revoir'] };

/** It has three articles, each in `en` and `fr`. */
export function startStrapi() {
  const rows = Object.entries(titles).flatMap(([locale, all]) =>
    all.map((title, index) => ({ documentId: `doc${index}`, locale, title })),
  );
  const inLocale = (locale: string) => rows.filter(row => row.locale === locale);
  return serve({
    path: '/graphql',
    credential: ['authorization', 'Bearer let-me-in'],
    schema,
    rootValue: {
      articles: ({ locale, pagination: { page = 1, pageSize = 10 } }) =>
        inLocale(locale).slice((page - 1) * pageSize, page * pageSize),
      updateArticle: ({ documentId, locale, data }) =>
        Object.assign(
          inLocale(locale).find(row => row.documentId === documentId)!,
          data,
        ),
    },
  });
}
