import { StepFailure } from '../../../engine/outcomes.ts';
import type { Opened } from '../../../engine/secrets/guard.ts';
import type { StepContext } from '../../../engine/step-context.ts';
import { finalFailure } from '../../../engine/task.ts';
import { messageOf } from '../../../flow/errors.ts';
import type { Json } from '../../../flow/json.ts';
import { valueAt } from '../../../flow/path.ts';
import { LIMITS } from '../../../tables/limits.ts';
import { counted } from '../../../tables/wording.ts';
import { listHeaders } from '../answer.ts';
import type { Client } from '../client.ts';
import { tableOf } from './items.ts';
import type { Paging } from '../options.ts';
import { prepare } from '../prepare.ts';
import type { RequestInput } from '../request.ts';
import { startOf } from '../response.ts';
import { Listing, type PageRecord } from './listing.ts';
import { credentialsOf, inputForLink, slotOf, withOpenBody } from './page-input.ts';
import { readPage } from './page.ts';

interface Checkpoint {
  /** Left out if the answer had nothing to add. */
  page?: PageRecord;
  /** Only the last has this. */
  end?: { status: number; headers: Json; warning?: string };
  /** The link or cursor that an earlier attempt left was refused, so the listing begins again. */
  expired?: true;
}

/** What servers answer to a link or cursor that they no longer know. */
const EXPIRED = [400, 403, 404, 410, 422];

/** Asks for each page once, and keeps none in memory. */
export class Pager {
  private readonly input: RequestInput;
  private readonly slot: ReturnType<typeof slotOf>;
  private listing: Listing;
  /** Counts on through a listing that begins again, to name each page's checkpoint and key. */
  private serial = 0;
  private hasAsked = false;

  constructor(
    private readonly opened: Opened<RequestInput>,
    private readonly paging: Paging,
    private readonly client: Client,
    private readonly context: StepContext,
  ) {
    this.input = withOpenBody(opened.input, context.longNumbers.seen);
    this.slot = slotOf(this.input, paging);
    this.listing = this.newListing();
  }

  private newListing(): Listing {
    const { paging, client } = this;
    const { start } = this.slot;
    const skipped = {
      pages: paging.by === 'page' ? Math.max(0, start - 1) : 0,
      items: paging.by === 'offset' && start > 1 ? start : 0,
    };
    return new Listing(paging, skipped, client.isInBrowser);
  }

  async all() {
    const { context, input } = this;
    if (input.response === 'text' || input.response === 'file') {
      throw finalFailure(
        'INVALID_INPUT',
        `Pages are joined as a table or as JSON, but "response" is ${input.response}.`,
      );
    }
    for (;;) {
      const number = this.listing.pages.length + 1;
      const name = `page ${++this.serial}`;
      const { page, end, expired } = await context.checkpoint(name, () => this.fetch(number));
      if (expired) {
        context.log(`The ${this.paging.by} to page ${number} was refused, so paging began again.`);
        this.listing = this.newListing();
        continue;
      }
      if (page) this.listing.add(page);
      context.progress({ done: number, total: page?.totalPages, unit: 'pages' });
      if (!end) continue;
      const { warning, ...last } = end;
      if (warning) context.log(warning);
      return { ...last, body: await this.joined(), pages: number, warning };
    }
  }

  private async fetch(number: number): Promise<Checkpoint> {
    const { opened, paging, context, listing, client } = this;
    const input = await this.nextInput();
    const isForeign = new URL(input.url).origin !== new URL(this.input.url).origin;
    const request = await prepare(input, context, this.serial);
    const mayBeStale = !this.hasAsked && listing.pages.at(-1)?.next !== undefined;
    this.hasAsked = true;
    try {
      const beyondTheEnd = listing.isProbing ? [404] : [];
      const answer = await client.send(
        request,
        isForeign ? context.fetch : opened.fetch,
        beyondTheEnd,
      );
      const { status } = answer;
      const last = { status, headers: listHeaders(answer.headers) };
      if (status >= 400) {
        await startOf(answer);
        const warning =
          status === 404 ? undefined : `Paging ended at page ${number}, which answered ${status}.`;
        return { end: { ...last, status: listing.isProbing ? 200 : status, warning } };
      }
      const itemsAt = listing.pages.at(-1)?.itemsAt;
      const { warning, ...page } = await readPage(answer, itemsAt, { opened, paging, context });
      const verdict = listing.judge(page);
      if (verdict.is === 'fault') throw new StepFailure(verdict.message, { retry: false });
      if (verdict.is === 'more') return { page };
      const end = { ...last, warning: verdict.warning ?? warning };
      return verdict.repeated ? { end } : { page, end };
    } catch (error) {
      const options = error instanceof StepFailure ? error.options : {};
      const bare = isForeign ? ' Its link leads to another origin, which gets no credentials.' : '';
      if (number === 1 || options.retry === false) throw error;
      const status = valueAt(options.details, ['status']);
      if (mayBeStale && EXPIRED.includes(Number(status)) && client.isHarmless(request))
        return { expired: true };
      const stale = mayBeStale
        ? `\nThis went on from an earlier try. If its ${paging.by} has expired, start from this step.`
        : '';
      throw new StepFailure(`Page ${number}: ${messageOf(error)}${bare}${stale}`, options);
    }
  }

  private async nextInput(): Promise<RequestInput> {
    const { input, opened, slot, listing } = this;
    const { by } = this.paging;
    if (by === 'page') return slot.inputAt(slot.start + listing.pages.length);
    if (by === 'offset') return slot.inputAt(slot.start + listing.count);
    const kept = listing.pages.at(-1)?.next;
    if (!kept) return input;
    const next = typeof kept === 'number' ? kept : await opened.unseal(kept);
    if (by === 'cursor') return slot.inputAt(next);

    const link = new URL(String(next));
    const credentials = credentialsOf(input);
    const isKey = (text: string) =>
      opened.seal(text).length > 1 ||
      credentials.some((key) => text.includes(key) || text.includes(encodeURIComponent(key)));
    if (link.origin !== new URL(input.url).origin && isKey(link.href)) {
      const message = `The next link leads to ${link.origin} and holds a credential of this step, so it was not followed. If you trust that server, give the step its address.`;
      throw new StepFailure(message, { retry: false });
    }
    return inputForLink(input, link, isKey);
  }

  private async joined(): Promise<Json> {
    const { context, listing } = this;
    async function* portions() {
      for (const { blob } of listing.pages) yield (await context.blobs.json(blob)) as Json[];
    }
    if (this.input.response !== 'json') return tableOf(portions, context);

    const parts: Json[][] = [];
    let characters = 0;
    for await (const items of portions()) {
      characters += JSON.stringify(items).length;
      if (listing.count > LIMITS.listedRows || characters > LIMITS.listedCharacters) {
        const message = `The pages have ${counted(listing.count, 'item')}, too much for one list. Read them as a table.`;
        throw new StepFailure(message, { retry: false });
      }
      parts.push(items);
    }
    return parts.flat();
  }
}
