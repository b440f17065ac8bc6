export const DAY = 86_400_000;
const LAST_TIME = 8.64e15;
const DAYS_KEPT = 50_000;

/**
 * The clocks of one time zone. A *wall* time is what they show, counted as if it were UTC, so that
 * `Date`'s UTC methods do the calendar's work. Nothing here depends on the device's own zone.
 */
export class ZoneClock {
  private static readonly all = new Map<string, ZoneClock>();
  private readonly format: Intl.DateTimeFormat;
  private readonly atMidnight = new Map<number, number>();

  static of(timeZone = 'UTC'): ZoneClock {
    const clock = this.all.get(timeZone) ?? new ZoneClock(timeZone);
    this.all.set(timeZone, clock);
    return clock;
  }

  private constructor(readonly timeZone: string) {
    this.format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  }

  /** How many milliseconds the clocks are ahead of UTC. */
  offsetAt(time: number): number {
    // Intl is slow, so it is asked about a single moment only on a day when the clocks change.
    const day = Math.floor(time / DAY);
    const offset = this.offsetOnDay(day);
    return offset === this.offsetOnDay(day + 1) ? offset : this.ask(time);
  }

  wallAt(time: number): number {
    return time + this.offsetAt(time);
  }

  /** When the clocks show this: never in a gap, twice in an overlap, the earlier first. */
  timesAt(wall: number): number[] {
    const before = wall - this.offsetAt(wall - DAY);
    const after = wall - this.offsetAt(wall + DAY);
    const candidates = before === after ? [before] : [before, after];
    return candidates.filter((time) => this.wallAt(time) === wall);
  }

  /** By JavaScript's rule: the earlier of two, and in a gap as much later as the gap is long. */
  timeAt(wall: number): number {
    return this.timesAt(wall)[0] ?? wall - this.offsetAt(wall - DAY);
  }

  private offsetOnDay(day: number): number {
    let offset = this.atMidnight.get(day);
    if (offset === undefined) {
      if (this.atMidnight.size >= DAYS_KEPT) this.atMidnight.clear();
      this.atMidnight.set(day, (offset = this.ask(day * DAY)));
    }
    return offset;
  }

  private ask(time: number): number {
    if (this.timeZone === 'UTC' || !(Math.abs(time) <= LAST_TIME)) return 0;
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(this.format.format(time)) ?? [];
    const size = (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * 1000;
    return sign === '+' ? size : 0 - size;
  }
}
