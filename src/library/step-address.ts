import type { Role, StepId } from '../engine/journal.ts';
import type { RunState } from '../engine/run-state.ts';

/*
 * People name a step inside loops and calls by an address: `send#3/post` is the step `post` in the
 * third item of `send`, and `charge:compensate` is the compensation of `charge`. An id may hold any
 * of these signs, so an address is never split, but always read against the names that there are.
 */

/** The steps around a task, outermost first, and then its own. Items count from 1. */
export type Place = readonly { name: string; item?: number }[];

export type Part = Role | 'status';

export const partName = (step: string, part: Part) => (part === 'main' ? step : `${step}:${part}`);

export function placeIn(state: RunState, { frame, step }: StepId, part: Part = 'main'): Place {
  const own = { name: partName(step, part) };
  const pass = state.subFrame(frame);
  if (!pass) return [own];
  const around = placeIn(state, pass.parent, pass.parent.role);
  const isLoop = state.task(pass.parent)?.body?.loop;
  return [...(isLoop ? atItem(around, pass.index + 1) : around), own];
}

export const atItem = (place: Place, item: number): Place =>
  place.map((each, at) => (at === place.length - 1 ? { ...each, item } : each));

export const addressOf = (place: Place) =>
  place.map(({ name, item }) => (item === undefined ? name : `${name}#${item}`)).join('/');

/** What an address says after a name. Undefined if it does not start with that name. */
export function afterName(address: string, name: string) {
  const match =
    address.startsWith(name) && /^(?:#(\d+))?(?:\/(.+))?$/s.exec(address.slice(name.length));
  if (!match) return undefined;
  const [, item, rest] = match;
  return { item: item === undefined ? undefined : Number(item), rest };
}

/** An address that gives no number stands for every item. */
export function isAt(address: string, [first, ...inner]: Place): boolean {
  const after = first && afterName(address, first.name);
  if (!after || (after.item !== undefined && after.item !== first.item)) return false;
  return after.rest === undefined ? inner.length === 0 : isAt(after.rest, inner);
}
