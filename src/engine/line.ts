import { deferred, type Deferred } from './deferred.ts';

/** Compared in order. The lower goes first. */
export type Rank = readonly number[];

function precedes(a: Rank, b: Rank): boolean {
  const at = a.findIndex((value, index) => value !== b[index]);
  return (a[at] ?? 0) < (b[at] ?? 0);
}

/** One run's claim on a place. It may ask and leave any number of times. */
export class Place {
  held = false;
  granted: Deferred<void> | undefined;
  rank: Rank = [];

  constructor(
    private readonly line: Line,
    /** How many may hold a place, this one included. Left out, the line's limit holds. */
    readonly limit?: number,
  ) {}

  /** Sets `held` at once if a place is free. Resolves when it is held, or after `leave`. */
  ask(rank: Rank): Promise<void> {
    if (this.held) return Promise.resolve();
    if (this.granted) return this.granted.promise;
    const { promise } = (this.granted = deferred());
    this.rank = rank;
    this.line.enter(this);
    return promise;
  }

  leave(): void {
    if (this.held || this.granted) this.line.exit(this);
  }
}

/** Runs that wait for one of a limited number of places. */
export class Line {
  private holders = 0;
  private limit = Infinity;
  private readonly waiting: Place[] = [];

  /** Those that hold a place keep it. */
  setLimit(limit: number): void {
    this.limit = limit;
    this.advance();
  }

  enter(place: Place): void {
    const before = this.waiting.findLastIndex(({ rank }) => !precedes(place.rank, rank));
    this.waiting.splice(before + 1, 0, place);
    this.advance();
  }

  exit(place: Place): void {
    if (place.held) this.holders--;
    else this.waiting.splice(this.waiting.indexOf(place), 1);
    settle(place, false);
    this.advance();
  }

  private advance(): void {
    for (
      let [next] = this.waiting;
      next && this.holders < (next.limit ?? this.limit);
      [next] = this.waiting
    ) {
      this.waiting.shift();
      this.holders++;
      settle(next, true);
    }
  }
}

function settle(place: Place, held: boolean): void {
  place.held = held;
  place.granted?.resolve();
  place.granted = undefined;
}
