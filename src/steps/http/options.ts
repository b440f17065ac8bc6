import { z } from 'zod';
import { durationSchema, milliseconds } from '../../flow/duration.ts';

/* The parts of a request's input that are forms of their own. */

const AUTH_TYPES = ['bearer', 'basic', 'header', 'query'] as const;
const PAGINGS = ['link', 'cursor', 'page', 'offset'] as const;

const MOST_PAGES = 10_000;

const onlyFor = (field: string, all: readonly string[], values: string[]) => ({
  hiddenWhen: { field, values: all.filter((value) => !values.includes(value)) },
});

const credential = (title: string, types: string[]) =>
  z
    .string()
    .optional()
    .meta({ title, ...onlyFor('type', AUTH_TYPES, types) });

const NEEDED = {
  bearer: ['token'],
  basic: [],
  header: ['name', 'value'],
  query: ['name', 'value'],
} as const;

export const authInput = z
  .strictObject({
    type: z.enum(AUTH_TYPES).meta({
      title: 'Authentication',
      placeholder: 'None',
      labels: {
        bearer: 'Bearer token',
        basic: 'User name and password',
        header: 'API key in a header',
        query: 'API key in the query',
      },
    }),
    token: credential('Token', ['bearer']),
    username: credential('User name', ['basic']),
    password: credential('Password', ['basic']),
    name: credential('Name of the key', ['header', 'query']),
    value: credential('Key', ['header', 'query']),
  })
  .superRefine((auth, context) => {
    for (const key of NEEDED[auth.type])
      if (!auth[key]) context.addIssue({ code: 'custom', path: [key], message: 'is empty' });
  })
  .meta({ title: 'Authentication' });

const forPaging = (...kinds: string[]) => onlyFor('by', PAGINGS, kinds);
const place = z.string().optional();

export const pagingInput = z
  .strictObject({
    by: z.enum(PAGINGS).meta({
      title: 'Paging',
      placeholder: 'None',
      labels: { link: 'By link', cursor: 'By cursor', page: 'By page number', offset: 'By offset' },
    }),
    next: place.meta({
      title: 'Next link or cursor is at',
      description: 'A path in the answer, such as `meta.next`, or a header.',
      placeholder: 'Detect',
      ...forPaging('link', 'cursor'),
    }),
    name: place.meta({
      title: 'Name to send it under',
      description: 'A parameter, a header, or a path in the body such as `filter.page`.',
      placeholder: 'cursor, page or offset',
      ...forPaging('cursor', 'page', 'offset'),
    }),
    in: z
      .enum(['query', 'header', 'body'])
      .optional()
      .meta({
        title: 'Send it in',
        placeholder: 'The body if it is there, else the query',
        labels: { query: 'The query', header: 'A header', body: 'The body' },
        ...forPaging('cursor', 'page', 'offset'),
      }),
    start: z
      .int()
      .min(0)
      .optional()
      .meta({
        title: 'Start at',
        placeholder: 'Page 1, or offset 0',
        advanced: true,
        ...forPaging('page', 'offset'),
      }),
    pageSize: z
      .int()
      .min(1)
      .optional()
      .meta({
        title: 'Items on a full page',
        description: 'A shorter page is the last. This number is not sent.',
        advanced: true,
        ...forPaging('page', 'offset'),
      }),
    hasMore: place.meta({ title: 'Has-more flag is at', placeholder: 'Detect', advanced: true }),
    total: place.meta({ title: 'Total of items is at', advanced: true }),
    totalPages: place.meta({ title: 'Total of pages is at', advanced: true }),
    maxPages: z.int().min(1).default(MOST_PAGES).meta({ title: 'Max pages', advanced: true }),
    atLimit: z
      .enum(['fail', 'stop'])
      .default('fail')
      .meta({
        title: 'At the page limit',
        labels: { fail: 'Fail', stop: 'Stop, with a warning' },
        advanced: true,
      }),
  })
  .meta({ title: 'Paging', description: 'Asks for every page, and gives their items as a table.' });

export const spanInput = durationSchema
  .refine((span) => milliseconds(span) !== 0, 'must be longer than 0')
  .meta({ editor: 'duration' });

export const rateLimitInput = z
  .strictObject({
    requests: z
      .number()
      .gt(0, 'must be more than 0')
      .meta({ title: 'Requests at most', placeholder: 'No limit' }),
    per: spanInput.optional().meta({ title: 'Per', editor: 'duration', placeholder: '1s' }),
  })
  .meta({
    title: 'Rate limit',
    description: 'Spaces requests out evenly, across pages, items and runs.',
  });

export type Auth = z.output<typeof authInput>;
export type RateLimit = z.output<typeof rateLimitInput>;
export type Paging = z.output<typeof pagingInput>;
