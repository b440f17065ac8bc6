import { z } from 'zod';
import { isObject } from './json.ts';

const renamed = <T>(values: Record<string, T>, rename: (name: string) => string) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [rename(name), value]));

const hide = (name: string) => name.replace(/^_*__proto__$/, '_$&');
const show = (name: string) => name.replace(/^_(_*__proto__)$/, '$1');

/** Values under names of the user's choice. `z.record` alone would drop one named `__proto__`. */
export const namedValues = <Value extends z.ZodType>(value: Value) =>
  z
    .preprocess(
      (given) => (isObject(given) ? renamed(given, hide) : given),
      z.record(z.string(), value),
    )
    .transform((values) => renamed(values, show));
