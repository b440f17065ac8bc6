import type { Json } from '../../flow/json.ts';
import { member } from '../../flow/script.ts';
import { readPlaceholders, secretsIn, type SecretUse } from '../../flow/secrets.ts';
import { SkipDependants, Wait } from '../outcomes.ts';
import type { Censor } from './censor.ts';
import type { Sealed } from './sealing.ts';
import type { SecretStore } from './store.ts';

/** A step's input with the values of its secrets, and the only safe way to send them. */
export interface Opened<Input> {
  input: Input;
  /**
   * Refuses an origin that one of the secrets is not bound to, lets no redirect carry one away, and
   * redacts the response. A refusal is a final `StepFailure`.
   */
  fetch: typeof globalThis.fetch;
  /** A copy of an unread response as it came, for a paging link or cursor. Keep only what `seal` gives. */
  original: (response: Response) => Response;
  /** Text as JSON that has gaps in place of its secrets, and so may go into a checkpoint. */
  seal: (text: string) => Sealed;
  /** The text again, with the values that the secrets have now. */
  unseal: (sealed: Sealed) => Promise<string>;
}

export interface StepSecrets {
  /**
   * Takes the input as the handler was given it. `url` is where it will be sent, if that is not in
   * the step type's `address` field. Throws if a secret is missing or may not go there.
   */
  open: <Input>(input: Input, url?: string) => Promise<Opened<Input>>;
  /** A text of its input as a flow would write it, to hand a secret on to a flow of its own making. */
  reference: (text: string) => Json;
}

interface Setting {
  store: SecretStore | undefined;
  use: SecretUse | undefined;
  /** The input as the flow has it. Only secrets that it names can be opened. */
  written: Json | undefined;
  fetch: typeof globalThis.fetch;
  log: (line: string) => void;
}

/** Stands between one call of a handler and both the network and the journal. */
export class SecretGuard implements StepSecrets {
  readonly store: Setting['store'];
  readonly use: Setting['use'];
  readonly written: Setting['written'];
  readonly send: Setting['fetch'];
  /** For the secrets that the handler may have seen. */
  censor: Censor | undefined;
  /** For credentials that the flow holds itself. They are kept out of messages, but not of results. */
  literals: Censor | undefined;
  private told?: Set<string>;

  constructor(private readonly setting: Setting) {
    ({ store: this.store, use: this.use, written: this.written, fetch: this.send } = setting);
  }

  readonly open: StepSecrets['open'] = async (input, url) =>
    (await import('./opening.ts')).open(this, input, url);

  readonly reference: StepSecrets['reference'] = (text) => {
    if (secretsIn(this.written).length === 0) return text;
    const holes = readPlaceholders(text).map((part) =>
      typeof part === 'string' ? JSON.stringify(part) : member('secrets', part.secret),
    );
    return { $template: holes.map((hole) => `{{ ${hole} }}`).join('') };
  };

  /** For a request without secrets, whose response may still hold one. */
  readonly fetch: Setting['fetch'] = async (...request) =>
    (await import('./opening.ts')).fetchRedacted(this, this.send, ...request);

  readonly tell = (name: string): void => {
    if (this.told?.has(name)) return;
    (this.told ??= new Set()).add(name);
    this.setting.log(`The server's answer held the secret "${name}", which was redacted.`);
  };

  message(text: string): string {
    const clean = this.censor?.text(text) ?? text;
    return this.literals?.text(clean) ?? clean;
  }

  value<T>(value: T): T {
    if (!this.censor || value instanceof Wait) return value;
    if (!(value instanceof SkipDependants)) return this.censor.value(value) as T;
    return new SkipDependants(this.value(value.result), this.message(value.reason)) as T;
  }

  error(error: unknown): unknown {
    const clean = this.censor?.error(error) ?? error;
    return this.literals?.error(clean) ?? clean;
  }
}
