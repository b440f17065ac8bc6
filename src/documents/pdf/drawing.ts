import type { Library } from './library.ts';
import type { PdfPage } from './opening.ts';

export type Operators = Library['OPS'];
type Matrix = [number, number, number, number, number, number];

export interface Font {
  bold: boolean;
  mono: boolean;
  /** It could not be loaded, so its text is missing. */
  isBroken: boolean;
}

const BOLD = /bold|black|heavy|demi|-medi(?!um)|(?:CM|SF|EC)(?:SS)?BX|CMB\d|Lin\w+T?B$|-Bd/i;
const MONO = /mono(?!type)|courier|consol|menlo|typewriter|NimbusMon|(?:CM|SF|EC|tx)(?:SL|I)?TT/i;
/** More shapes than a border or a rule takes. They may be letters that were turned into outlines. */
const MANY_SHAPES = 40;
/** More are the points of a chart. */
const MOST_DOTS = 200;

const within = ([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix): Matrix => [
  a * g + c * h,
  b * g + d * h,
  a * i + c * j,
  b * i + d * j,
  a * k + c * l + e,
  b * k + d * l + f,
];
const areaOf = ([a, b, c, d]: Matrix) => Math.abs(a * d - b * c);

/** The middle of a shape that is small and square enough to be a bullet, as browsers draw those. */
function dotIn(bounds: ArrayLike<number> | null, matrix: Matrix) {
  const [x0 = 0, y0 = 0, x1 = 0, y1 = 0] = Array.from(bounds ?? []);
  const side = (x1 - x0) * Math.sqrt(areaOf(matrix));
  if (!(side > 1.5 && side < 8 && Math.abs(x1 - x0 - (y1 - y0)) < 0.2 * (x1 - x0))) return [];
  const [, , , , x, y] = within(matrix, [1, 0, 0, 1, (x0 + x1) / 2, (y0 + y1) / 2]);
  return [{ x, y }];
}

async function fontOf(page: PdfPage, id: string): Promise<Font> {
  const font = await new Promise<unknown>((resolve) => void page.commonObjs.get(id, resolve));
  const name = (font as { name?: string } | null)?.name ?? '';
  return { bold: BOLD.test(name), mono: MONO.test(name), isBroken: typeof font === 'string' };
}

/**
 * Goes through what a page draws, which is also the only way to learn its fonts' names. Adds those
 * to `fonts`. `covered` is the share of the page under pictures.
 */
export async function inspectDrawing(
  page: PdfPage,
  operators: Operators,
  fonts: Map<string, Font>,
) {
  const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: 0 });
  const { width, height } = page.getViewport({ scale: 1 });
  const saved: Matrix[] = [];
  const used = new Set<string>();
  const dots: { x: number; y: number }[] = [];
  let matrix: Matrix = [1, 0, 0, 1, 0, 0];
  let [pictured, shapes] = [0, 0];

  for (const [index, operator] of fnArray.entries()) {
    const given = argsArray[index] as unknown[];
    switch (operator) {
      case operators.save:
        saved.push(matrix);
        break;
      case operators.paintFormXObjectBegin:
        saved.push(matrix);
        if (given[0]) matrix = within(matrix, given[0] as Matrix);
        break;
      case operators.restore:
      case operators.paintFormXObjectEnd:
        matrix = saved.pop() ?? matrix;
        break;
      case operators.transform:
        matrix = within(matrix, given as Matrix);
        // Pictures are left out of the list, but each is a unit square that was scaled to its place.
        if (areaOf(matrix) > 100) pictured += areaOf(matrix);
        break;
      case operators.constructPath:
        shapes++;
        dots.push(...dotIn(given[2] as Float32Array | null, matrix));
        break;
      case operators.setFont:
        used.add(given[0] as string);
    }
  }

  for (const id of used) if (!fonts.has(id)) fonts.set(id, await fontOf(page, id));
  return {
    covered: pictured / (width * height),
    hasManyShapes: shapes > MANY_SHAPES,
    hasBrokenFont: [...used].some((id) => fonts.get(id)?.isBroken),
    dots: dots.length > MOST_DOTS ? [] : dots,
  };
}
