import { create } from 'zustand';
import { durationSchema, milliseconds } from '../../flow/duration.ts';

/** As typed. An empty one is not set. */
export type TypedOptions = Record<'key' | 'delay' | 'priority' | 'timeout' | 'variant', string>;

export const NO_OPTIONS: TypedOptions = {
  key: '',
  delay: '',
  priority: '',
  timeout: '',
  variant: '',
};

/** By flow. They last as long as the tab, so that a forgotten one does not haunt later days. */
const useTyped = create<Record<string, TypedOptions | undefined>>(() => ({}));

export const useStartOptions = (flow: string) => useTyped((all) => all[flow] ?? NO_OPTIONS);

export const startOptionsOf = (flow: string) => useTyped.getState()[flow] ?? NO_OPTIONS;

export function setStartOptions(flow: string, change: Partial<TypedOptions>): void {
  useTyped.setState({ [flow]: { ...startOptionsOf(flow), ...change } });
}

/** The options as the engine takes them, and what is wrong with those that it cannot take. */
export function readOptions(typed: TypedOptions) {
  const faults: Partial<TypedOptions> = {};
  const given = (name: keyof TypedOptions) => typed[name].trim() || undefined;
  const duration = (name: 'delay' | 'timeout') => {
    const text = given(name);
    if (text === undefined) return undefined;
    if (!durationSchema.safeParse(text).success)
      faults[name] = `The ${name} must be a duration, such as 30s, 5m or 2h.`;
    return milliseconds(text);
  };
  const priority = given('priority') === undefined ? undefined : Number(typed.priority);
  if (!Number.isFinite(priority ?? 0)) faults.priority = 'The priority must be a number.';
  const options = {
    delay: duration('delay'),
    timeout: duration('timeout'),
    priority,
    variant: typed.variant || undefined,
  };
  return { key: given('key'), options, faults };
}
