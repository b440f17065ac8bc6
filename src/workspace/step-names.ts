import { freeName } from './keys.ts';

/** How a stored reference names a step. It is a valid name in JavaScript. */
export const STORED_KEY = /\$[0-9a-f]{16}/g;

export interface NamedStep {
  key: string;
  id: string;
  present: boolean;
}

/**
 * Translates between the readable ids that people and files use and the keys by which stored
 * references point, so that a rename never breaks a reference made at the same time.
 *
 * Every step gets a name of its own, the same on every peer: after a merge, the later of two steps
 * with one id reads as `id_2`, and a deleted step as `id (deleted)`.
 */
export class StepNames {
  private readonly ids = new Map<string, string>();
  private readonly keys = new Map<string, string>();

  /** `steps` are in document order. */
  constructor(steps: readonly NamedStep[]) {
    const name = (key: string, id: string) => {
      this.ids.set(key, id);
      this.keys.set(id, key);
    };
    for (const { key, id, present } of steps) if (present && !this.keys.has(id)) name(key, id);
    for (const { key, id, present } of steps) {
      if (!this.ids.has(key)) name(key, freeName(present ? id : `${id} (deleted)`, this.keys));
    }
  }

  has(id: string): boolean {
    return this.keys.has(id);
  }

  idOf(key: string): string {
    return this.ids.get(key) ?? key;
  }

  keyOf(id: string): string | undefined {
    return this.keys.get(id);
  }

  /** A name that no step has, such as one half typed, is stored as it is. */
  readonly toStored = (id: string): string => {
    const key = this.keys.get(id);
    return key === undefined ? id : `$${key}`;
  };

  /** Two people who retype one name in an expression can leave two keys side by side. */
  readonly toReadable = (stored: string): string =>
    stored.replace(STORED_KEY, (key) => this.ids.get(key.slice(1)) ?? key);

  sameAs(other: StepNames): boolean {
    return (
      this.ids.size === other.ids.size &&
      [...this.ids].every(([key, id]) => other.ids.get(key) === id)
    );
  }
}
