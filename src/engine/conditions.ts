import type { Condition } from '../flow/conditions.ts';
import { messageOf } from '../flow/errors.ts';
import { isObject, own, type Json } from '../flow/json.ts';
import { parsePath, valueAt } from '../flow/path.ts';
import { asText, whyNoOrder } from '../tables/compare.ts';
import { TESTS, type MatchPattern } from '../tables/operators.ts';
import { quoted } from '../tables/wording.ts';
import type { Sandbox, SandboxCall } from './ports.ts';

const MATCH = '((regex) => texts.map((text) => regex.test(text)))(new RegExp(pattern, flags))';

/** A pattern can take for ever on a short text, and only the sandbox can be interrupted. */
export function sandboxedMatcher({
  sandbox,
  runId,
  signal,
}: SandboxCall & { sandbox: Sandbox }): MatchPattern {
  return async (pattern, texts, flags = '') => {
    try {
      const data = { pattern, texts, flags };
      const call = { runId, signal };
      return (await sandbox.run({ kind: 'expression', source: MATCH, data }, call)) as boolean[];
    } catch (cause) {
      signal.throwIfAborted();
      throw new Error(
        `The pattern /${pattern}/ could not be matched (${messageOf(cause)}). Correct or simplify it, or use "contains" for plain text.`,
        { cause },
      );
    }
  };
}

/** A key of that very name wins over a path. `length` gives that of a list or a text. */
function fieldOf(subject: Json, field = ''): Json {
  const direct = isObject(subject) ? own(subject, field) : undefined;
  if (direct !== undefined) return direct;
  const path = (field !== '' && parsePath(field.startsWith('$') ? field : `$.${field}`)) || [];
  const holder = path.at(-1) === 'length' ? valueAt(subject, path.slice(0, -1)) : undefined;
  if (typeof holder === 'string' || Array.isArray(holder)) return holder.length;
  return field !== '' && field !== '$' && path.length === 0
    ? null
    : (valueAt(subject, path) ?? null);
}

/** The first condition that a value does not meet, and what it found there. As in /table/filter. */
export async function firstUnmet(
  conditions: readonly Condition[],
  subject: Json,
  matchPattern: MatchPattern,
): Promise<{ condition: Condition; found: Json } | undefined> {
  for (const condition of conditions) {
    const { field, operator, value = null } = condition;
    const found = fieldOf(subject, field);
    const holds =
      operator === 'matches'
        ? found !== null && (await matchPattern(asText(value), [asText(found)]))[0]
        : TESTS[operator](found, value);
    if (holds === undefined) {
      const what = field ? `"${field}"` : 'The value';
      throw new Error(`${what} is ${quoted(found)}, which ${whyNoOrder(found, value)}`);
    }
    if (!holds) return { condition, found };
  }
  return undefined;
}
