import { isAt, type Place } from '../step-address.ts';

/** What a case holds ready for its steps. A list is given out in order, and its last entry repeats. */
export class Script<T> {
  private readonly entries: { address: string; list: T[]; taken: number }[];

  constructor(byAddress: Record<string, T[]>) {
    // Of the addresses that fit a place, the longest names the most items.
    this.entries = Object.entries(byAddress)
      .map(([address, list]) => ({ address, list, taken: 0 }))
      .sort((a, b) => b.address.length - a.address.length);
  }

  get unused(): string[] {
    return this.entries.filter(({ taken }) => taken === 0).map(({ address }) => address);
  }

  has(place: Place): boolean {
    return this.entries.some(({ address }) => isAt(address, place));
  }

  take(place: Place): T | undefined {
    const entry = this.entries.find(({ address }) => isAt(address, place));
    return entry?.list[Math.min(entry.taken++, entry.list.length - 1)];
  }
}
