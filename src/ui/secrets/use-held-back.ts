import { useEffect, useEffectEvent, useState } from 'react';
import { withReferences, type Sender } from '../../flow/credential-edits.ts';
import { isPlausible } from '../../flow/credential-names.ts';
import { candidatesIn, type Credential } from '../../flow/credentials.ts';
import { sameJson, type Json } from '../../flow/json.ts';
import { valueAt } from '../../flow/path.ts';
import { secretsIn } from '../../flow/secrets.ts';
import { reportFailure } from '../shell/notices.ts';
import { hold } from './held.ts';
import { deleteSecret, isOnOffer, useSecrets } from './secrets.ts';

interface Draft {
  /** As it was typed. */
  shown: Json;
  /** What the document has in its place. */
  written: Json;
  /** One without a name is still too short to tell, and is in neither the document nor the store. */
  held: (Credential & { name: string | undefined })[];
  /** The secrets that typing it has made, and that more typing may replace. */
  made: string[];
  origin: string | undefined;
  box: Element | null;
}

/**
 * Stands between a field and the document. The box shows what is typed, while the document gets
 * names in the place of credentials, from their first character on.
 */
export function useHeldBack(
  field: string,
  /** With the field at some value, since that may be the URL. */
  senderWith: (value: Json | undefined) => Omit<Sender, 'input'>,
  value: Json | undefined,
  onChange: (value: Json | undefined) => void,
  namesInUse: () => string[],
) {
  const [last, setDraft] = useState<Draft>();
  const all = useSecrets((state) => state.all);
  const isUndecided = (name: string) => all.some((it) => it.name === name && isOnOffer(it));
  const isCurrent = last && sameJson(last.written, value) && last.made.every(isUndecided);
  const draft = isCurrent ? last : undefined;

  function write(shown: Json | undefined, isFinal: boolean) {
    const { held: earlier = [], made: own = [], box = document.activeElement } = draft ?? {};
    const sender = senderWith(shown);
    const there = candidatesIn(value, sender.use, [field]).map((it) => it.value);
    const known = earlier.filter(({ name }) => name !== undefined);
    const fresh = candidatesIn(shown, { ...sender.use, known }, [field]).filter(
      (it) => !there.includes(it.value) && (!isFinal || isPlausible(it)),
    );
    for (const { name = '', value: text } of known) {
      const stands = sender.origin === draft?.origin && fresh.some((it) => it.value === text);
      if (own.includes(name) && !stands) deleteSecret(name).catch(reportFailure);
    }
    if (shown === undefined || fresh.length === 0) {
      setDraft(undefined);
      onChange(shown);
      return;
    }

    const isOurs = (name: string) => own.includes(name) || !all.some((it) => it.name === name);
    const taken = [
      ...namesInUse().filter((name) => !own.includes(name)),
      ...secretsIn(shown).map(({ name }) => name),
    ];
    const held = fresh.map((it) => ({
      ...it,
      name: isPlausible(it) ? hold(it, sender, taken) : undefined,
    }));
    const written = valueAt(withReferences({ [field]: shown }, held), [field]) ?? null;
    const made = held.flatMap(({ name }) => name ?? []).filter(isOurs);
    setDraft({ shown, written, held, made, box, origin: sender.origin });
    onChange(written);
  }

  /** What is still too short for a credential when the typing ends is none. */
  function settle() {
    if (draft?.held.some(({ name }) => name === undefined)) write(draft.shown, true);
  }
  const leave = useEffectEvent(settle);
  useEffect(() => () => leave(), []);

  return {
    value: draft ? draft.shown : value,
    change: (next: Json | undefined) => write(next, false),
    settle,
    /** Any other control works on the name, since it could put the value where none is looked for. */
    turnTo(control: Element) {
      if (control !== draft?.box) setDraft(undefined);
    },
  };
}
