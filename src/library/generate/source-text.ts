import type { Json } from '../../flow/json.ts';
import { freeName } from '../../workspace/keys.ts';

/* Every piece of a flow's text enters generated code through one of these, and so stays text. */

/** What would end a line, or change how one reads, without being seen. */
const UNSEEN = /[\p{C}\p{Zl}\p{Zp}]/gu;

const escaped = (character: string) => `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`;

export function literal(value: Exclude<Json, object>): string {
  return JSON.stringify(value).replace(UNSEEN, escaped);
}

/** Keeps the text's lines as lines. */
export function templateLiteral(text: string): string {
  const lines = text.split('\n').map((line) => line.replace(/[\\`]|\$\{/g, '\\$&'));
  return `\`${lines.map((line) => line.replace(UNSEEN, escaped)).join('\n')}\``;
}

export function propertyKey(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : literal(name);
}

/** A doc comment and its line break, or nothing if there is nothing to say. */
export function docComment(...paragraphs: (Json | undefined)[]): string {
  const lines = paragraphs
    .flatMap((text) => (typeof text === 'string' && text.trim() !== '' ? [text.trim()] : []))
    .join('\n\n')
    .replaceAll('*/', '*\\/')
    // The compiler takes orders from comments, such as @ts-expect-error and @internal.
    .replace(/@(?=ts-|internal|jsx)/gi, '@ ')
    .split('\n')
    .map((line) => line.replace(UNSEEN, ' ').trimEnd());
  if (lines.length > 1)
    return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
  return lines[0] ? `/** ${lines[0]} */\n` : '';
}

export function block(members: readonly string[]): string {
  return members.length === 0 ? '{}' : `{\n${members.join('\n').replace(/^(?=.)/gm, '  ')}\n}`;
}

/**
 * Letters of living scripts. A compiler knows only the Unicode of its day, so a newer letter in a
 * name would be a syntax error.
 */
const WORD = /[A-Za-z0-9À-ÖØ-öø-ɏΆΈ-ΊΌΎ-ΡΣ-ώЀ-џҐґא-תء-غف-يぁ-ゖァ-ヺー一-龥가-힣]+/gu;

/** `check plan` gives `CheckPlan`. Empty if the text has no letter that a name can hold. */
export function pascalCase(text: string): string {
  const words = text.normalize('NFC').match(WORD) ?? [];
  const capital = (letter: string) => letter.toUpperCase().match(WORD)?.join('') ?? letter;
  return words.map((word) => capital(word.charAt(0)) + word.slice(1)).join('');
}

/** Hands out names. Each has two parts or more, so that none is a keyword. */
export class Names {
  readonly flow: string;
  private readonly taken = new Set<string>();

  constructor(flowName: string) {
    this.flow = opening(flowName, 'Flow');
  }

  /** `Context` gives `NewTenantContext`. */
  ofFlow(suffix: string): string {
    return this.claim(`${this.flow}${suffix}`);
  }

  /** `check plan` and `Handler` give `CheckPlanHandler`. */
  ofStep(step: string, suffix: string): string {
    return this.claim(`${opening(step, 'Step')}${suffix}`);
  }

  private claim(wanted: string): string {
    const name = freeName(wanted, this.taken, '');
    this.taken.add(name);
    return name;
  }
}

function opening(text: string, fallback: string): string {
  const name = pascalCase(text);
  return /^\D/.test(name) ? name : `${fallback}${name}`;
}
