import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'] as const;
export const IDEMPOTENT = new Set(['GET', 'HEAD', 'PUT', 'DELETE']);

const scalar = z.union([z.string(), z.number(), z.boolean(), z.null()]);

function isWebAddress(text: string): boolean {
  return /^\s*https?:\/\//i.test(text) && URL.canParse(text);
}

const input = z.strictObject({
  url: z
    .string()
    .refine(isWebAddress, 'must be an address that starts with https:// or http://')
    .meta({ title: 'URL', placeholder: 'https://' }),
  method: z
    .preprocess((name) => (typeof name === 'string' ? name.toUpperCase() : name), z.enum(METHODS))
    .prefault('GET')
    .meta({ title: 'Method' }),
  query: z
    .record(z.string(), z.union([scalar, z.array(scalar)]))
    .optional()
    .meta({
      title: 'Query',
      description: 'Encoded and added to the URL. A list repeats its name.',
    }),
  headers: z.record(z.string(), scalar).optional().meta({ title: 'Headers' }),
  body: z.unknown().optional().meta({
    title: 'Body',
    description:
      'Text and files are sent as they are. Anything else is JSON, a table as its rows, unless the Content-Type header asks for a URL-encoded form.',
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
      '`{ status, headers, body }`. The body is parsed JSON, text, or a file if it is binary or over 16 MB.',
  }),

  payload: 'body',
  effects: ({ method }) => (IDEMPOTENT.has(method) ? 'idempotent' : 'once'),

  describe({ method, url }) {
    const address = typeof url === 'string' ? url.replace(/^https?:\/\//, '') : '';
    return `${typeof method === 'string' ? method : 'GET'} ${address}`;
  },

  run: async (given, context) => (await import('./send.ts')).send(given, context),
});
