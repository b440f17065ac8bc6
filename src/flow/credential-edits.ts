import { findCredentials, type Credential } from './credentials.ts';
import { isObject, mapValues, type Json, type Path } from './json.ts';
import { referenceKind } from './references.ts';
import { member, secretInHole, splitTemplate } from './script.ts';
import { destinationOf, type Foreseen, type SecretUsers } from './secret-needs.ts';
import { encodeInAddress, secretKey, secretsIn, secretsNamed, type SecretUse } from './secrets.ts';

/** A step, fallback, status check or compensation of a kind that takes secrets. */
export interface Sender {
  step: string;
  input: Json;
  use: SecretUse;
  origin: string | undefined;
}

/** Changes the input of each sender in a flow or a step, also in the flows that it holds. */
export function mapSenders<T>(
  whole: T,
  users: SecretUsers,
  change: (sender: Sender) => Json,
  known?: Foreseen,
): T {
  function visit(value: Json, outer: string): Json {
    if (Array.isArray(value)) return value.map((item) => visit(item, outer));
    if (!isObject(value)) return value;
    const { id, component } = value;
    const step = typeof id === 'string' ? id : outer;
    const use = typeof component === 'string' ? users.get(component)?.secrets : undefined;
    return mapValues(value, (input, key) =>
      use && key === 'input'
        ? change({ step, input, use, origin: destinationOf(input, use, known) })
        : visit(input, step),
    );
  }
  return visit(whole as Json, '') as T;
}

export function credentialsOf(whole: unknown, users: SecretUsers) {
  const found: (Credential & Sender)[] = [];
  mapSenders(whole, users, (sender) => {
    found.push(...findCredentials(sender.input, sender.use).map((it) => ({ ...it, ...sender })));
    return null;
  });
  return found;
}

export function secretNamesIn(whole: unknown, users: SecretUsers): string[] {
  const names: string[] = [];
  mapSenders(whole, users, ({ input }) => names.push(...secretsIn(input).map(({ name }) => name)));
  return names;
}

/** `GITHUB_TOKEN` for a token that goes to api.github.com, with a number if that is taken. */
export function freeSecretName(
  { kind, step, origin }: Pick<Credential & Sender, 'kind' | 'step' | 'origin'>,
  taken: readonly string[],
): string {
  const labels = origin === undefined ? [] : new URL(origin).hostname.split('.').slice(0, -1);
  const owner = labels.findLast((label) => /^(?!(?:co|com|org|ac|gov)$)[a-z]/.test(label)) ?? step;
  const prefix = owner
    .replace(/[^a-z\d]+/gi, '_')
    .replace(/^[\d_]+|_$/g, '')
    .slice(0, 32);
  const first = secretKey(prefix === '' ? kind : `${prefix}_${kind}`);
  const keys = new Set(taken.map(secretKey));
  let name = first;
  for (let count = 2; keys.has(name); count++) name = `${first}_${count}`;
  return name;
}

/** Text as a template says it. A brace at its end would join the hole after it. */
const inTemplate = (text: string) => text.replace(/\{\{+|\{$/g, (braces) => `{{ "${braces}" }}`);
const holeFor = (name: string) => `{{ ${member('secrets', name)} }}`;

/** Puts a reference to a secret in the place of each credential. One with no name is only cut out. */
export function withReferences(
  input: Json,
  found: readonly (Credential & { name: string | undefined })[],
): Json {
  function inText(text: string, here: typeof found, isTemplate: boolean): Json {
    const [first] = here;
    if (!isTemplate && first?.name && first.end - first.start === text.length)
      return { $secret: first.name };
    const becomesTemplate = !isTemplate && here.some(({ name }) => name !== undefined);
    const kept = (from = 0, to?: number) =>
      becomesTemplate ? inTemplate(text.slice(from, to)) : text.slice(from, to);
    const parts = here.map(
      ({ start, name }, at) => kept(here[at - 1]?.end, start) + (name ? holeFor(name) : ''),
    );
    const edited = parts.join('') + kept(here.at(-1)?.end);
    return becomesTemplate ? { $template: edited } : edited;
  }

  function visit(value: Json, here: typeof found, path: Path): Json {
    if (here.length === 0) return value;
    if (typeof value === 'string') return inText(value, here, path.at(-1) === '$template');
    const inner = (item: Json, key: string | number) =>
      visit(
        item,
        here.filter((it) => it.path[path.length] === key),
        [...path, key],
      );
    if (Array.isArray(value)) return value.map(inner);
    if (!isObject(value)) return value;
    const edited = mapValues(value, inner);
    return referenceKind(value) === '$literal' ? (edited.$literal ?? null) : edited;
  }
  return visit(input, found, []);
}

/** The inverse of `withReferences`: writes one secret's value out, wherever an input names it. */
export function withValue(input: Json, use: SecretUse, name: string, secret: string): Json {
  function inHoles(template: string, isAddress: boolean): Json {
    const parts: ({ text: string } | { hole: string })[] = [];
    let before = '';
    for (const part of splitTemplate(template)) {
      if ('unclosed' in part) return { $template: template };
      const written = isAddress && before !== '' ? encodeInAddress(secret, before) : secret;
      const isOurs = 'script' in part && secretInHole(part.script) === name;
      const next = 'text' in part ? part : isOurs ? { text: written } : { hole: part.script };
      parts.push(next);
      before += 'text' in next ? next.text : '{}';
    }
    if (parts.every((part) => 'text' in part)) return before;
    const texts = parts.map((part) =>
      'text' in part ? inTemplate(part.text) : `{{${part.hole}}}`,
    );
    return { $template: texts.join('') };
  }

  function visit(value: Json, isAddress: boolean): Json {
    if (Array.isArray(value)) return value.map((item) => visit(item, isAddress));
    if (!isObject(value) || referenceKind(value) === '$literal') return value;
    if (value.$secret === name) return secret;
    const { $template } = value;
    if (typeof $template === 'string')
      return secretsNamed(value).includes(name) ? inHoles($template, isAddress) : value;
    return mapValues(value, (item, key) =>
      visit(item, isAddress || (value === input && key === use.address)),
    );
  }
  return visit(input, false);
}

/** A flow that may leave the device: each credential in it is a reference to a secret. */
export function withoutCredentials<T>(flow: T, users: SecretUsers) {
  const taken = secretNamesIn(flow, users);
  const names = new Map<string, string>();
  const clean = mapSenders(flow, users, (sender) => {
    const found = findCredentials(sender.input, sender.use).map((credential) => {
      const others = [...taken, ...names.values()];
      const name =
        names.get(credential.value) ?? freeSecretName({ ...credential, ...sender }, others);
      names.set(credential.value, name);
      return { ...credential, name };
    });
    return withReferences(sender.input, found);
  });
  return { flow: clean, names: [...names.values()] };
}
