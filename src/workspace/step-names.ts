import { freeName } from './keys.ts';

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

  keyOf(id: string): string | undefined {
    return this.keys.get(id);
  }

  /** A name that no step has, such as one half typed, is stored as it is. */
  readonly toStored = (id: string): string => {
    const key = this.keys.get(id);
    return key === undefined ? id : `$${key}`;
  };

  readonly toReadable = (stored: string): string =>
    (stored.startsWith('$') ? this.ids.get(stored.slice(1)) : undefined) ?? stored;

  sameAs(other: StepNames): boolean {
    return (
      this.ids.size === other.ids.size &&
      [...this.ids].every(([key, id]) => other.ids.get(key) === id)
    );
  }
}
