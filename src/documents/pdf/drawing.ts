import type { PdfPage } from './open.ts';

export type Operators = Record<
  'save' | 'restore' | 'transform' | 'constructPath' | 'setFont',
  number
>;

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

/**
 * Goes through what a page draws, which is slower than reading its text and the only way to learn
 * its fonts' names. Adds those to `fonts`. `covered` is the share of the page under pictures.
 */
export async function inspectDrawing(
  page: PdfPage,
  operators: Operators,
  fonts: Map<string, Font>,
) {
  const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: 0 });
  const { width, height } = page.getViewport({ scale: 1 });
  const saved: number[] = [];
  const used = new Set<string>();
  let [area, pictured, shapes] = [1, 0, 0];

  for (const [index, operator] of fnArray.entries()) {
    const given: unknown = argsArray[index];
    if (operator === operators.save) saved.push(area);
    else if (operator === operators.restore) area = saved.pop() ?? area;
    else if (operator === operators.constructPath) shapes++;
    else if (operator === operators.setFont) used.add((given as [string])[0]);
    else if (operator === operators.transform) {
      const [a = 1, b = 0, c = 0, d = 1] = given as number[];
      area *= Math.abs(a * d - b * c);
      // Pictures are left out of the list, but each is a unit square that was scaled to its place.
      if (area > 100) pictured += area;
    }
  }

  for (const id of used) {
    if (fonts.has(id)) continue;
    const font = await new Promise<unknown>((resolve) => void page.commonObjs.get(id, resolve));
    const name = (font as { name?: string } | null)?.name ?? '';
    fonts.set(id, {
      bold: BOLD.test(name),
      mono: MONO.test(name),
      isBroken: typeof font === 'string',
    });
  }
  return {
    covered: pictured / (width * height),
    hasManyShapes: shapes > MANY_SHAPES,
    hasBrokenFont: [...used].some((id) => fonts.get(id)?.isBroken),
  };
}
