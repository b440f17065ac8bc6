import type { ArchiveEntry } from '../../blobs/archive.ts';
import type { Bytes } from '../../blobs/hash.ts';
import { LIMITS } from '../limits.ts';
import { unescapeText } from './escapes.ts';
import { damaged, parsing, type XmlContext } from './xml.ts';

const PAGE_BYTES = 1024 * 1024;
/** Most workbooks have fewer, and those are kept ready. */
const KEPT_DECODED = 20_000;
/** What the list of places costs for each text. */
const BYTES_PER_TEXT = 8;

/** Gathers the runs of a text with several styles, and leaves out its reading aids. */
export class RichText {
  private value = '';
  private isInText = false;
  private isPhonetic = false;

  open(name: string): void {
    if (name === 't') this.isInText = !this.isPhonetic;
    else if (name === 'rPh') this.isPhonetic = true;
  }

  text(text: string): void {
    if (this.isInText) this.value += text;
  }

  close(name: string): void {
    if (name === 't') this.isInText = false;
    else if (name === 'rPh') this.isPhonetic = false;
  }

  take(): string {
    const { value } = this;
    this.value = '';
    return value;
  }
}

/**
 * The texts that a workbook's cells refer to by number. They are all that is held of it, so they
 * are packed as UTF-8, and loaded only as far as the rows so far need them.
 */
export class SharedStrings {
  private readonly pages: Bytes[] = [];
  private used = 0;
  private size = 0;
  /** For each text, its page times 2³² plus where it ends in that page. */
  private readonly ends: number[] = [];
  private readonly decoded: string[] = [];
  private readonly pieces: AsyncGenerator | undefined;
  private readonly encoder = new TextEncoder();
  private readonly decoder = new TextDecoder('utf-8', { ignoreBOM: true });

  constructor(
    entry: ArchiveEntry | undefined,
    private readonly context: XmlContext,
  ) {
    const rich = new RichText();
    const handler = {
      open: (name: string) => rich.open(name),
      text: (text: string) => rich.text(text),
      close: (name: string) => (name === 'si' ? this.add(rich.take()) : rich.close(name)),
    };
    this.pieces = entry && parsing(entry, handler, context);
  }

  async loadThrough(index: number): Promise<void> {
    while (index >= this.ends.length) {
      if (!this.pieces || (await this.pieces.next()).done) return;
    }
  }

  at(index: number): string {
    const ready = this.decoded[index];
    if (ready !== undefined) return ready;
    const end = this.ends[index];
    if (end === undefined)
      throw damaged(this.context.fileName, 'a cell refers to a text that it lacks');
    const page = Math.floor(end / 2 ** 32);
    const start = Math.max(0, (this.ends[index - 1] ?? 0) - page * 2 ** 32);
    const text = unescapeText(
      this.decoder.decode(this.pages[page]?.subarray(start, end % 2 ** 32)),
    );
    if (index < KEPT_DECODED) this.decoded[index] = text;
    return text;
  }

  async close(): Promise<void> {
    await this.pieces?.return(undefined);
  }

  private add(text: string): void {
    let page = this.pages.at(-1);
    if (!page || page.length - this.used < text.length * 3) {
      this.pages.push((page = new Uint8Array(Math.max(PAGE_BYTES, text.length * 3))));
      this.used = 0;
    }
    const { written } = this.encoder.encodeInto(text, page.subarray(this.used));
    this.used += written;
    this.ends.push((this.pages.length - 1) * 2 ** 32 + this.used);
    if ((this.size += written + BYTES_PER_TEXT) > LIMITS.sharedStringBytes) {
      throw new Error(
        `"${this.context.fileName}" has more than ${LIMITS.sharedStringBytes / 1e6} MB of different texts, which is the limit for a workbook. Save the sheet as CSV, which has none.`,
      );
    }
  }
}
