import { useId, useState, type ComponentProps, type SubmitEvent } from 'react';
import { findSecret, valueFault } from '../../engine/secrets/store.ts';
import { messageOf } from '../../flow/errors.ts';
import { originOf, parseOrigins } from '../../flow/origins.ts';
import { isSecretName, SECRET_NAME_RULE } from '../../flow/secrets.ts';
import { ErrorBanner } from '../controls/error-banner.tsx';
import { saveSecret, useSecrets } from './secrets.ts';

export interface SecretQuestion {
  title: string;
  reason?: string;
  /** Of a secret that is there, or that a flow asks for. It cannot be changed. */
  name?: string;
  /** What to propose for one that has none yet. */
  origins?: readonly string[];
  /** It may be one that is sent nowhere, and so needs no origin. */
  local?: boolean;
}

type Faults = Partial<Record<'name' | 'value' | 'origins' | 'saving', string>>;

function readOrigins(text: string, isOptional: boolean) {
  try {
    const origins = parseOrigins(text);
    const fault = origins.length > 0 || isOptional ? undefined : 'Name at least one origin.';
    return { origins, fault };
  } catch (error) {
    return { origins: [], fault: messageOf(error) };
  }
}

/** Adds or changes a secret. It never shows a stored value. */
export function SecretForm({
  onDone,
  ...asked
}: SecretQuestion & { onDone: (name?: string) => void }) {
  const all = useSecrets((state) => state.all);
  const [known] = useState(() => findSecret(all, asked.name ?? ''));
  const kept = known?.fault === undefined ? known?.value : undefined;
  const proposed = (known?.origins.length ? known.origins : asked.origins) ?? [];
  const [faults, setFaults] = useState<Faults>({});
  // A masked box drops line breaks, which a private key needs.
  const [pasted, setPasted] = useState('');

  function submit(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    const typed = (key: string) => (new FormData(event.currentTarget).get(key) as string).trim();
    const name = known?.name ?? typed('name');
    const unbroken = (text: string) => text.replace(/\s/g, '');
    const isPasted = pasted.includes('\n') && unbroken(pasted) === unbroken(typed('value'));
    const value = (isPasted ? pasted : typed('value')) || (kept ?? '');
    // A webhook's address says itself where it goes.
    const where = typed('origins') || (originOf(value) ?? '');
    const { origins, fault } = readOrigins(where, asked.local ?? false);
    const unfit = valueFault(value);
    const isTaken = !known && findSecret(all, name);
    const found: Faults = {
      name: isTaken
        ? 'There is a secret with that name.'
        : isSecretName(name)
          ? undefined
          : SECRET_NAME_RULE,
      value: value === '' ? 'It needs a value.' : unfit && `It ${unfit}.`,
      origins: fault,
    };
    setFaults(found);
    if (Object.values(found).some(Boolean)) return;
    saveSecret({ name, value, origins }).then(
      () => onDone(name),
      (error: unknown) => setFaults({ saving: `It was not stored. ${messageOf(error)}` }),
    );
  }

  return (
    <form onSubmit={submit}>
      <Entry
        label="Name"
        name="name"
        fault={faults.name}
        placeholder="CRM_TOKEN"
        defaultValue={asked.name}
        readOnly={asked.name !== undefined}
      />
      <Entry
        label="Value"
        name="value"
        type="password"
        onPaste={({ clipboardData }) => setPasted(clipboardData.getData('text').trim())}
        autoFocus={asked.name !== undefined}
        fault={faults.value}
        placeholder={kept === undefined ? 'The key, token or password' : 'Leave empty to keep it'}
        hint="It is never shown again."
      />
      <Entry
        label="Allowed origins"
        name="origins"
        fault={faults.origins}
        placeholder="https://api.example.com"
        defaultValue={proposed.join(', ')}
        hint="It is sent nowhere else, whoever edits the flow. Separate several with commas. https://*.example.com covers all hosts below that one."
      />
      {faults.saving && <ErrorBanner text={faults.saving} />}
      <div className="row buttons">
        <button type="button" className="button" onClick={() => onDone()}>
          Cancel
        </button>
        <button className="button primary">Save secret</button>
      </div>
    </form>
  );
}

function Entry({
  label,
  hint,
  fault,
  ...input
}: ComponentProps<'input'> & { label: string; hint?: string; fault?: string }) {
  const id = useId();
  return (
    <div className="field">
      <label className="field-label" htmlFor={id}>
        {label}
      </label>
      <input
        id={id}
        className="input code"
        autoComplete="off"
        spellCheck={false}
        aria-invalid={fault !== undefined}
        aria-describedby={`${id}-note`}
        {...input}
      />
      <p id={`${id}-note`} className={fault ? 'problem' : 'hint'} hidden={!(fault ?? hint)}>
        {fault ?? hint}
      </p>
    </div>
  );
}
