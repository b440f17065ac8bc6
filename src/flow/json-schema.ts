import { messageOf } from './errors.ts';
import type { Json, JsonObject } from './json.ts';
import { sentencesOf } from './schema-complaints.ts';
import { Validation } from './validation.ts';

const unusable = (whole: string, error: unknown) => [
  `${whole} cannot be checked, since its schema is faulty: ${messageOf(error).split('\n')[0] ?? ''}`,
];

/**
 * Says in whole sentences why a value does not fit a JSON Schema. `whole` names the value. Patterns
 * can take for ever, so only a `trusted` schema's are tried: see `sandboxedMisfits` for the others.
 */
export function misfits(schema: JsonObject, value: Json, whole: string, trusted = false): string[] {
  try {
    const validation = new Validation(schema);
    if (!trusted && validation.keyPatterns.length > 0) return [];
    return sentencesOf(
      validation,
      value,
      whole,
      (pattern, text) => !trusted || new RegExp(pattern, 'u').test(text),
    );
  } catch (error) {
    return unusable(whole, error);
  }
}

const keysIn = (value: Json): string[] =>
  typeof value === 'object' && value !== null
    ? [...(Array.isArray(value) ? [] : Object.keys(value)), ...Object.values(value).flatMap(keysIn)]
    : [];

/** As `misfits`, with every pattern tried by `match`, somewhere that can be interrupted. */
export async function sandboxedMisfits(
  schema: JsonObject,
  value: Json,
  whole: string,
  match: (pattern: string, texts: string[], flags: string) => Promise<boolean[]>,
): Promise<string[]> {
  try {
    const validation = new Validation(schema);
    // The validator runs these itself, once they are known to end.
    for (const pattern of validation.keyPatterns)
      await match(pattern, [...new Set(keysIn(value))], 'u');
    const known = new Map<string, Map<string, boolean | undefined>>();
    for (;;) {
      const sentences = sentencesOf(validation, value, whole, (pattern, text) => {
        const answers = known.get(pattern) ?? new Map<string, boolean | undefined>();
        known.set(pattern, answers.set(text, answers.get(text)));
        return answers.get(text) ?? true;
      });
      let isFinal = true;
      for (const [pattern, answers] of known) {
        const texts = [...answers.keys()].filter((text) => answers.get(text) === undefined);
        if (texts.length === 0) continue;
        const found = await match(pattern, texts, 'u');
        texts.forEach((text, at) => answers.set(text, found[at] === true));
        isFinal = false;
      }
      if (isFinal) return sentences;
    }
  } catch (error) {
    return unusable(whole, error);
  }
}
