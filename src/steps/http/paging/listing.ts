import type { BlobId } from '../../../blobs/hash.ts';
import type { Sealed } from '../../../engine/secrets/sealing.ts';
import type { Path } from '../../../flow/json.ts';
import { counted } from '../../../tables/wording.ts';
import { hiddenHeaderNote } from '../browser-limits.ts';
import type { Paging } from '../options.ts';
import type { Signs } from './signs.ts';

/** What is checkpointed of a page. */
export interface PageRecord extends Omit<Signs, 'next'> {
  /** Its items, as a JSON list. */
  blob: BlobId;
  count: number;
  /** Where the answer had them. */
  itemsAt?: Path;
  next?: Sealed | number | null;
}

/** What follows a page. One that is `repeated` has no new items. */
export type Verdict =
  | { is: 'more' }
  | { is: 'end'; warning?: string; repeated?: boolean }
  | { is: 'fault'; message: string };

/** Some APIs give a few empty pages on the way, and some a next page for ever. */
const MOST_EMPTY = 20;

const MORE: Verdict = { is: 'more' };
const END: Verdict = { is: 'end' };
const fault = (message: string): Verdict => ({ is: 'fault', message });

/** The pages so far, and what follows from them. It only decides, and so can be replayed. */
export class Listing {
  readonly pages: PageRecord[] = [];
  count = 0;
  /** The number of the page that had these items, or that gave this link or cursor. */
  private readonly sources = new Map<string, number>();
  private fullest = 0;
  private empty = 0;

  constructor(
    private readonly paging: Paging,
    /** How many pages and items lie before the first that is asked for. */
    private readonly skipped: { pages: number; items: number },
    private readonly isInBrowser: boolean,
  ) {}

  add(page: PageRecord): void {
    this.pages.push(page);
    this.count += page.count;
    this.fullest = Math.max(this.fullest, page.count);
    this.empty = page.count === 0 ? this.empty + 1 : 0;
    if (page.count > 0) this.sources.set(page.blob, this.pages.length);
    if (page.next) this.sources.set(JSON.stringify(page.next), this.pages.length);
  }

  /** A short first page may be all there is, or as much as the server gives at once. */
  get isProbing(): boolean {
    const [first, second] = this.pages;
    return (
      !second && first?.hasMore !== true && (first?.count ?? Infinity) < (this.paging.pageSize ?? 0)
    );
  }

  /** What follows if this is the next page. */
  judge(page: PageRecord): Verdict {
    const { by, maxPages, atLimit } = this.paging;
    const verdict =
      this.ifRepeated(page) ??
      this.ifAnnounced(page) ??
      (by === 'link' || by === 'cursor' ? this.byNext(page) : this.byCounter(page));
    const count = this.count + page.count;
    if (verdict.is === 'more' && this.pages.length + 1 >= maxPages) {
      const limit = `its limit of ${counted(maxPages, 'page')}, with ${counted(count, 'item')}, and there may be more`;
      return atLimit === 'stop'
        ? { is: 'end', warning: `Paging stopped at ${limit}.` }
        : fault(`Paging reached ${limit}. Raise "maxPages", or set "atLimit" to stop.`);
    }
    const last = this.pages.at(-1);
    const total = page.total ?? last?.total ?? page.announced ?? last?.announced ?? 0;
    if (verdict !== END || this.skipped.pages > 0 || this.skipped.items + count >= total)
      return verdict;
    const mayLackFirst = by === 'page' && this.paging.start === undefined;
    const advice = mayLackFirst ? ' If it counts its pages from 0, set "start" to 0.' : '';
    return {
      is: 'end',
      warning: `The server announced ${counted(total, 'item')}, but gave ${count}.${advice}`,
    };
  }

  private ifRepeated({ blob }: PageRecord): Verdict | undefined {
    const [earlier, number] = [this.sources.get(blob), this.pages.length + 1];
    if (earlier === undefined) return undefined;
    if (this.isProbing) return { is: 'end', repeated: true };
    const same = `Page ${number} has the same items as page ${earlier}`;
    const { by, name } = this.paging;
    // Some servers give the last page for any number beyond it.
    if (by === 'page' && earlier > 1 && earlier === number - 1)
      return { is: 'end', repeated: true, warning: `${same}, which was taken for the last.` };
    const advice =
      by === 'link'
        ? ''
        : ` The server may not know "${name || by}". Check the name to send the ${by} under, and where it goes.`;
    return fault(`${same}, so paging would never end.${advice}`);
  }

  private ifAnnounced({ count, hasMore, total, totalPages }: PageRecord): Verdict | undefined {
    const { pages, items } = this.skipped;
    const isAll =
      items + this.count + count >= (total ?? Infinity) ||
      pages + this.pages.length + 1 >= (totalPages ?? Infinity);
    if (hasMore === false || (isAll && !hasMore)) return END;
    if (count > 0 || hasMore || this.empty + 1 < MOST_EMPTY) return undefined;
    return { is: 'end', warning: `Paging stopped after ${MOST_EMPTY} empty pages in a row.` };
  }

  private byNext({ next, count, hasMore }: PageRecord): Verdict {
    const { by, next: place = '' } = this.paging;
    const number = this.pages.length + 1;
    if (next) {
      const earlier = this.sources.get(JSON.stringify(next));
      if (earlier === undefined) return MORE;
      if (count === 0 && !hasMore) return END;
      return fault(
        `Page ${number} gives the same ${by} as page ${earlier}, so paging would never end.`,
      );
    }
    const header = place === '' ? by === 'link' && 'Link' : /^link$|-/i.test(place) && place;
    const hidden = this.isInBrowser && header ? ` ${hiddenHeaderNote(header)}` : '';
    const lack = `no next ${by} was found${place && ` at "${place}"`}`;
    if (hasMore)
      return fault(`Page ${number} says that there is more, but ${lack}. Check "next".${hidden}`);
    if (next === null || number > 1 || count === 0) return END;
    const warning = `Only one page was read, since ${lack}. If there should be more, check "next".`;
    return { is: 'end', warning: warning + hidden };
  }

  private byCounter({ count, hasMore, total, totalPages }: PageRecord): Verdict {
    const { by, pageSize = 0 } = this.paging;
    if (count === 0 && hasMore && by === 'offset')
      return fault('An empty page says that there is more, so the offset would never move.');
    if (hasMore || (by === 'page' && totalPages !== undefined)) return MORE;
    const isShort = total === undefined && count < Math.min(pageSize, this.fullest);
    return count === 0 || isShort ? END : MORE;
  }
}
