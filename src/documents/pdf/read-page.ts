import { inspectDrawing, type Font, type Operators } from './drawing.ts';
import type { Pdf, PdfPage } from './opening.ts';
import { Tally, type Page } from './page.ts';
import { piecesOf, plainLetters, withBullets, type Fragment } from './pieces.ts';

type Content = Awaited<ReturnType<PdfPage['getTextContent']>>;
type Item = Extract<Content['items'][number], { str: string }>;

interface Annotation {
  subtype?: string;
  fieldType?: string;
  fieldValue?: unknown;
  hidden?: boolean;
  password?: boolean;
  checkBox?: boolean;
  textContent?: string[];
  rect: number[];
}

/** No more than a scanner's stamp or a page number. */
const FEW_CHARACTERS = 40;
const NO_LETTER = /[^\P{Cc}\s]|[\p{Co}\ufffd]/gu;

/** What was typed into a form or onto the page is not part of the page's own text. */
async function typedItems(page: PdfPage): Promise<Item[]> {
  return ((await page.getAnnotations()) as Annotation[]).flatMap((note) => {
    const { fieldType = '', fieldValue, rect } = note;
    const [left = 0, bottom = 0, right = 0, top = 0] = rect;
    let values: unknown[] = note.subtype === 'FreeText' ? (note.textContent ?? []) : [];
    if (['Tx', 'Ch'].includes(fieldType)) values = [fieldValue].flat();
    if (note.checkBox) values = [fieldValue && fieldValue !== 'Off' ? '☑' : '☐'];
    const str = values.filter((value) => typeof value === 'string').join(' ');
    if (note.hidden || note.password || str === '') return [];
    const width = Math.min(right - left, str.length * 5);
    const transform = [10, 0, 0, 10, left, Math.max(bottom + 3, top - 14)];
    return { str, dir: 'ltr', transform, width, height: 10, fontName: '', hasEOL: false };
  });
}

/** In degrees. What is nearly straight, as the text layer of a scan is, counts as straight. */
function directionOf({ transform, dir }: Item): number {
  const [a = 1, b = 0] = transform as number[];
  const degrees = (Math.atan2(b, a) * 180) / Math.PI - (dir === 'ttb' ? 90 : 0);
  const straight = Math.round(degrees / 90) * 90;
  return ((Math.abs(degrees - straight) < 20 ? straight : Math.round(degrees)) + 360) % 360;
}

/** Measures along and across text of a direction, so that a page's own rotation does not matter. */
function upright([x0 = 0, y0 = 0, x1 = 0, y1 = 0]: number[], direction: number) {
  const [cos, sin] = [Math.cos((direction * Math.PI) / 180), Math.sin((direction * Math.PI) / 180)];
  const height = Math.abs((x1 - x0) * sin) + Math.abs((y1 - y0) * cos);
  const place = (x: number, y: number) => {
    const [dx, dy] = [x - (x0 + x1) / 2, y - (y0 + y1) / 2];
    return { left: x * cos + y * sin, baseline: height / 2 + dx * sin - dy * cos };
  };
  return { height: Math.round(height), place };
}

/** Reads pages one by one, and remembers their fonts. */
export class PageReader {
  private readonly fonts = new Map<string, Font>();

  constructor(
    private readonly pdf: Pdf,
    private readonly operators: Operators,
  ) {}

  /** A damaged page is an unread one, so that the others are not lost with it. */
  async read(number: number): Promise<Page> {
    try {
      const page = await this.pdf.getPage(number);
      return await this.contentOf(page).finally(() => page.cleanup());
    } catch {
      return { number, height: 0, pieces: [], asides: [], isUnread: true };
    }
  }

  private async contentOf(page: PdfPage): Promise<Page> {
    const content = await page.getTextContent({ disableNormalization: true });
    const drawn = content.items.filter((item) => 'str' in item);
    const text = drawn
      .map(({ str }) => str)
      .join('')
      .replace(/\s+/g, '');
    const isGarbled = (text.match(NO_LETTER)?.length ?? 0) > text.length / 3;
    const drawing = await inspectDrawing(page, this.operators, this.fonts);
    const isPictured =
      text === ''
        ? drawing.covered > 0.02 || drawing.hasManyShapes
        : text.length < FEW_CHARACTERS && drawing.covered > 0.5;

    const items = [...(isGarbled ? [] : drawn), ...(await typedItems(page))];
    const directions = new Tally<number>();
    for (const item of items) directions.add(directionOf(item), item.str.trim().length);
    const main = directions.commonest ?? 0;
    const piecesIn = (direction: number) => piecesOf(this.fragmentsOf(items, page, direction));
    const { height, place } = upright(page.view, main);
    return {
      number: page.pageNumber,
      height,
      pieces: withBullets(
        piecesIn(main),
        drawing.dots.map(({ x, y }) => place(x, y)),
      ),
      asides: [...directions.keys()]
        .filter((direction) => direction !== main)
        .map((direction) =>
          piecesIn(direction)
            .map((piece) => piece.text)
            .join(' '),
        )
        .filter(Boolean),
      isUnread: isGarbled || isPictured || drawing.hasBrokenFont,
    };
  }

  private fragmentsOf(items: Item[], page: PdfPage, direction: number): Fragment[] {
    const { place } = upright(page.view, direction);
    return items.flatMap((item, index) => {
      const text = plainLetters(item.str);
      if (text.trim() === '' || directionOf(item) !== direction) return [];
      const [, , c = 0, d = 0, x = 0, y = 0] = item.transform as number[];
      const { left, baseline } = place(x, y);
      const { bold = false, mono = false } = this.fonts.get(item.fontName) ?? {};
      const right = left + Math.abs(item.dir === 'ttb' ? item.height : item.width);
      const followsSpace = items[index - 1]?.str === ' ';
      return { text, left, right, baseline, size: Math.hypot(c, d) || 1, bold, mono, followsSpace };
    });
  }
}
