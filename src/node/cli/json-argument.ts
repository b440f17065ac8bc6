import { messageOf } from '../../flow/errors.ts';
import { isObject, typeName, type Json, type JsonObject } from '../../flow/json.ts';
import { parseExactJson } from '../../tables/exact-json.ts';
import type { LongNumbers } from '../../tables/long-numbers.ts';
import { EXIT, ExitError } from './exit.ts';

export function jsonArgument(text: string, flag: string, seen?: LongNumbers): Json {
  try {
    return parseExactJson(text, seen);
  } catch (error) {
    throw new ExitError(EXIT.usage, `${flag} is not valid JSON: ${messageOf(error)}`);
  }
}

export function objectArgument(text: string | undefined, flag: string): JsonObject | undefined {
  const value = text === undefined ? undefined : jsonArgument(text, flag);
  if (value === undefined || isObject(value)) return value;
  throw new ExitError(EXIT.usage, `${flag} must be a JSON object, but is ${typeName(value)}.`);
}
