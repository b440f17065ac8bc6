import { WITHOUT_VALUE, type Operator } from '../flow/conditions.ts';
import { isObject, type Json, type Path } from '../flow/json.ts';
import { member } from '../flow/script.ts';

/*
 * A step's `when` as rows that a form can show. It is stored as a plain expression, so a file needs
 * nothing new, and any expression of this shape reads back as rows.
 */

export interface Check {
  /** Starts with `steps` and an id, with `input`, or with `variables`. */
  subject: Path;
  operator: Operator;
  value: string | number | boolean | null;
}

/** § stands for the subject and ¤ for the value. An earlier form wins where two fit. */
const FORMS: Record<Operator, string> = {
  exists: '(§ ?? "") !== ""',
  notExists: '(§ ?? "") === ""',
  contains: '§?.includes(¤)',
  matches: 'new RegExp(¤).test(§ ?? "")',
  eq: '§ === ¤',
  neq: '§ !== ¤',
  gt: '§ > ¤',
  gte: '§ >= ¤',
  lt: '§ < ¤',
  lte: '§ <= ¤',
};
const AND = ' && ';

const TEXT = String.raw`"(?:[^"\\\n]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"`;
const KEY = String.raw`\??\.([\p{ID_Start}$_][\p{ID_Continue}$]*)|(?:\?\.)?\[(0|[1-9]\d*|${TEXT})\]`;
const SUBJECT = `(?<subject>(?:steps|input|variables)(?:${KEY})*)`;
const VALUE = String.raw`(?<value>${TEXT}|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?|true|false|null)`;

const PATTERNS = Object.entries(FORMS).map(([operator, form]) => {
  const source = form
    .replace(/[()?.]/g, '\\$&')
    .replace(/[§¤]/g, (mark) => (mark === '§' ? SUBJECT : VALUE));
  return [operator as Operator, new RegExp(`^${source}(?:${AND}(?!$)|$)`, 'u')] as const;
});

/** Past its first key it uses `?.`, since what is compared may be missing or null. */
function subjectText([root, ...keys]: Path): string {
  return keys.reduce<string>((text, key, at) => {
    const access = typeof key === 'number' ? `[${key}]` : member('', key);
    return at === 0 ? text + access : `${text}?.${access.replace(/^\./, '')}`;
  }, String(root));
}

function subjectIn(text: string): Path {
  const keys = [...text.matchAll(new RegExp(KEY, 'gu'))].map(
    ([, name, other = '']) => name ?? (JSON.parse(other) as string | number),
  );
  return [/^\w+/.exec(text)?.[0] ?? '', ...keys];
}

export function whenOf(checks: Check[]): Json | undefined {
  const parts = checks.map(({ subject, operator, value }) =>
    FORMS[operator].replace(/[§¤]/g, (mark) =>
      mark === '§' ? subjectText(subject) : JSON.stringify(value),
    ),
  );
  return parts.length > 0 ? { $expr: parts.join(AND) } : undefined;
}

/** Undefined if rows cannot say what it says. */
export function checksIn(when: Json | undefined): Check[] | undefined {
  if (!isObject(when) || typeof when.$expr !== 'string' || when.$expr.length > 2000)
    return undefined;
  const checks: Check[] = [];
  let rest = when.$expr.trim();
  do {
    const text = rest;
    const [operator, pattern] = PATTERNS.find(([, each]) => each.test(text)) ?? [];
    const match = pattern?.exec(text);
    if (!operator || !match) return undefined;
    const { subject = '', value = '""' } = match.groups ?? {};
    checks.push({
      subject: subjectIn(subject),
      operator,
      value: JSON.parse(value) as Check['value'],
    });
    rest = rest.slice(match[0].length);
  } while (rest !== '');
  return checks;
}

export const takesValue = ({ operator }: Check) => !WITHOUT_VALUE.includes(operator);
