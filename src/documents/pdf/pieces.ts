import { raised } from '../markdown/inline.ts';
import { least, longestOf, most, type Piece } from './page.ts';

/** Text as PDF.js reports it, turned upright. */
export type Fragment = Omit<Piece, 'turn'> & { followsSpace: boolean };

/** In font sizes. A wider gap may be one between columns or cells. */
const WIDEST_SPACE = 0.8;
const NARROWEST_SPACE = 0.14;

const RIGHT_TO_LEFT = /[\p{Script=Hebrew}\p{Script=Arabic}]/gu;
const ACCENTS = new Map(
  Array.from('´`¨ˆ˜ˇ˘˚˝˙¯¸', (sign, at) => [
    sign,
    '\u0301\u0300\u0308\u0302\u0303\u030c\u0306\u030a\u030b\u0307\u0304\u0327'.charAt(at),
  ]),
);

export const isRightToLeft = (text: string) =>
  (text.match(RIGHT_TO_LEFT)?.length ?? 0) > (text.match(/\p{L}/gu)?.length ?? 0) / 2;

/** Ligatures, shaped Arabic letters and radicals become the letters that people search for. */
export const plainLetters = (text: string) =>
  text
    .replace(/[\u2f00-\u2fd5\ufb00-\ufdff\ufe70-\ufefc]/g, (letter) => letter.normalize('NFKC'))
    .replace(/\s+/g, ' ')
    .replace(/\p{Cc}/gu, '');

const gapBetween = (a: Fragment, b: Fragment) => Math.max(b.left - a.right, a.left - b.right);

function textOf(group: Fragment[], main: Fragment): string {
  const isReversed = isRightToLeft(group.map(({ text }) => text).join(''));
  const ordered = isReversed ? group.toSorted((a, b) => b.left - a.left) : group;
  let text = '';
  for (const [index, fragment] of ordered.entries()) {
    const previous = ordered[index - 1];
    const gap = previous ? gapBetween(previous, fragment) / main.size : 0;
    const isRaised =
      fragment.size < 0.85 * main.size && main.baseline - fragment.baseline > 0.2 * main.size;
    const accent = gap < -0.1 && ACCENTS.get(text.slice(-1));
    const isApart = gap > NARROWEST_SPACE || (fragment.followsSpace && !isReversed);
    // TeX draws an accent, and then steps back to draw its letter.
    if (accent && /^\p{L}/u.test(fragment.text)) {
      const letter = (fragment.text.charAt(0).replace('ı', 'i') + accent).normalize();
      text = text.slice(0, -1) + letter + fragment.text.slice(1);
    } else {
      text += (isApart ? ' ' : '') + (isRaised ? raised(fragment.text) : fragment.text);
    }
  }
  return text.replace(/ +/g, ' ').trim().toWellFormed();
}

function shareOf(group: Fragment[], holds: (fragment: Fragment) => boolean): number {
  const letters = (some: Fragment[]) => some.reduce((sum, { text }) => sum + text.length, 0);
  return letters(group.filter(holds)) / letters(group);
}

const rounded = (points: number) => Math.round(points * 10) / 10;

/** Joins the fragments that follow each other on a line. */
export function piecesOf(fragments: Fragment[]): Piece[] {
  const groups: Fragment[][] = [];
  for (const fragment of fragments) {
    const group = groups.at(-1);
    const last = group?.at(-1);
    const size = Math.max(fragment.size, last?.size ?? 0);
    if (!group || !last || Math.abs(fragment.baseline - last.baseline) > 0.6 * size) {
      groups.push([fragment]);
    } else if (last.text === fragment.text && Math.abs(last.left - fragment.left) < 0.08 * size) {
      // Printed twice, to look bold.
      last.bold = true;
    } else if (gapBetween(last, fragment) < WIDEST_SPACE * size) {
      group.push(fragment);
    } else {
      groups.push([fragment]);
    }
  }
  return groups.map((group, turn) => {
    const main = longestOf(group);
    return {
      text: textOf(group, main),
      left: rounded(least(group.map(({ left }) => left))),
      right: rounded(most(group.map(({ right }) => right))),
      baseline: rounded(main.baseline),
      size: rounded(main.size),
      bold: shareOf(group, ({ bold }) => bold) > 0.9,
      mono: shareOf(group, ({ mono }) => mono) > 0.95,
      turn,
    };
  });
}

/** Gives a bullet to each piece that has a drawn dot just before it. */
export function withBullets(pieces: Piece[], dots: { left: number; baseline: number }[]): Piece[] {
  return pieces.map((piece) => {
    const dot = dots.find(({ left, baseline }) => {
      const [before, above] = [
        (piece.left - left) / piece.size,
        (piece.baseline - baseline) / piece.size,
      ];
      return before > 0.3 && before < 2 && above > 0.1 && above < 0.6;
    });
    return dot ? { ...piece, text: `• ${piece.text}`, left: rounded(dot.left) } : piece;
  });
}
