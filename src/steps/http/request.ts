import { z } from 'zod';
import type { FieldSchema } from '../../engine/fields.ts';
import { defineStep } from '../../engine/step-type.ts';
import { isObject } from '../../flow/json.ts';
import { namedValues } from '../../flow/named-values.ts';
import { startsWithSecret } from '../../flow/secrets.ts';
import { fileInput } from '../file/inputs.ts';
import { linesFor } from './lines.ts';
import { authInput, pagingInput, rateLimitInput, spanInput } from './options.ts';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'] as const;
export const IDEMPOTENT = new Set(['GET', 'HEAD', 'PUT', 'DELETE']);

export const SECRET_USE = { fields: ['url', 'auth', 'query', 'headers', 'body'], address: 'url' };

const scalar = z.union([z.string(), z.number(), z.boolean(), z.null()]);

const BODILESS = { field: 'method', values: ['GET', 'HEAD'] };
const FIELDS: FieldSchema = { type: 'object', additionalProperties: true };

export function isWebAddress(text: string): boolean {
  return /^\s*https?:\/\//i.test(text) && URL.canParse(text);
}

const input = z.strictObject({
  url: z
    .string()
    .refine(
      (text) => isWebAddress(text) || startsWithSecret(text),
      'must be an address that starts with https:// or http://',
    )
    .meta({ title: 'URL', placeholder: 'https://' }),
  method: z
    .preprocess((name) => (typeof name === 'string' ? name.toUpperCase() : name), z.enum(METHODS))
    .prefault('GET')
    .meta({ title: 'Method' }),
  auth: authInput.optional(),
  query: namedValues(z.union([scalar, z.array(scalar)]))
    .optional()
    .meta({
      title: 'Query',
      description: 'Encoded and added to the URL. A list repeats its name.',
    }),
  headers: namedValues(scalar).optional().meta({ title: 'Headers' }),
  bodyType: z
    .enum(['json', 'form', 'multipart', 'file', 'text'])
    .optional()
    .meta({
      title: 'Send the body as',
      description: 'By default text and files go as they are, and anything else as JSON.',
      placeholder: 'What fits its value',
      labels: {
        json: 'JSON',
        form: 'URL-encoded form',
        multipart: 'Multipart form',
        file: 'A file',
        text: 'Text',
      },
      hiddenWhen: BODILESS,
    }),
  body: z
    .unknown()
    .optional()
    .meta({
      title: 'Body',
      hiddenWhen: BODILESS,
      shapedBy: {
        field: 'bodyType',
        shapes: { form: FIELDS, multipart: FIELDS, file: { editor: 'file' } },
      },
    }),
  files: namedValues(z.union([fileInput, z.array(fileInput)]).meta({ editor: 'file' }))
    .optional()
    .meta({
      title: 'Files',
      description: 'The files of a multipart form, each under the name of its field.',
      hiddenWhen: { field: 'bodyType', values: ['', 'json', 'form', 'file', 'text'] },
    }),
  response: z
    .enum(['auto', 'json', 'text', 'file', 'table'])
    .default('auto')
    .meta({
      title: 'Read the answer as',
      labels: {
        auto: 'What it says it is',
        json: 'JSON',
        text: 'Text',
        file: 'A file',
        table: 'A table',
      },
    }),
  fileName: z
    .string()
    .optional()
    .meta({
      title: 'File name',
      placeholder: 'As the server names it',
      hiddenWhen: { field: 'response', values: ['auto', 'json', 'text', 'table'] },
    }),
  paging: pagingInput.optional(),
  items: z.string().optional().meta({
    title: 'Items are at',
    description: 'For a table or paging: the path of the list in the answer, such as `data.rows`.',
    placeholder: 'Detect',
    advanced: true,
  }),
  rateLimit: rateLimitInput.optional().meta({ advanced: true }),
  acceptStatus: z
    .array(z.int().min(400).max(599).meta({ title: 'Status' }))
    .optional()
    .meta({
      title: 'Accepted errors',
      description: 'Statuses that do not fail the step, such as 404.',
      advanced: true,
    }),
  longNumbers: z
    .enum(['asReceived', 'text', 'numbers'])
    .default('asReceived')
    .meta({
      title: 'Send long numbers',
      description: 'In a JSON body, those with too many digits for JavaScript.',
      labels: { asReceived: 'As they came', text: 'As text', numbers: 'As numbers' },
      advanced: true,
    }),
  maxMegabytes: z
    .number()
    .gt(0, 'must be more than 0')
    .default(10_000)
    .meta({ title: 'Max megabytes in an answer', advanced: true }),
  idleTimeout: spanInput.optional().meta({
    title: 'Idle timeout',
    description: 'How long the server may send nothing.',
    editor: 'duration',
    placeholder: '5m',
    advanced: true,
  }),
});

export type RequestInput = z.output<typeof input>;

export const request = defineStep({
  name: '/http/request',
  title: 'HTTP request',
  description: 'Calls a web API. A status of 400 or more fails the step.',
  family: 'Web',
  input,
  output: z.object({ status: z.number(), headers: z.object({}), body: z.unknown() }).meta({
    description:
      '`{ status, headers, body }`, and with paging also `pages`. See [HTTP requests](http.md).',
  }),

  payload: 'body',
  secrets: SECRET_USE,
  effects: ({ method }) => (IDEMPOTENT.has(method) ? 'idempotent' : 'once'),
  // The origin of a secret address is not known yet, so the secret's name stands for it.
  lines: ({ url, rateLimit }) =>
    linesFor(isWebAddress(url) ? new URL(url).origin : url.replace(/[/?].*/s, ''), rateLimit),

  describe({ method, url, paging }) {
    const address = typeof url === 'string' ? url.replace(/^https?:\/\//, '') : '';
    return `${typeof method === 'string' ? method : 'GET'} ${address}${isObject(paging) ? ', all pages' : ''}`;
  },

  run: async (given, context) => (await import('./send.ts')).send(given, context),
});
