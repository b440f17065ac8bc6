import { asText } from '../compare.ts';
import { LIMITS } from '../limits.ts';
import { counted } from '../wording.ts';
import { Unfit, type Calculation, type Formula } from './formula.ts';

/** Numbers and the like have no case or spaces, and so stay what they are. */
const ofText = (change: (text: string) => string) => (): Calculation => (cell) =>
  typeof cell === 'string' ? change(cell) : cell;

/** The first letter of a word. An apostrophe starts one in "O'Neil" but not in "Ann's". */
const INITIAL = /(?<![\p{L}\p{M}\d'’])\p{L}|(?<=(?:^|[^\p{L}\p{M}])[od]?['’])\p{L}/gu;

export const TEXT = {
  trim: ofText((text) => text.trim().replace(/[ \u00a0]+/g, ' ')),
  upper: ofText((text) => text.toUpperCase()),
  lower: ofText((text) => text.toLowerCase()),
  capitalize: ofText((text) => text.toLowerCase().replace(INITIAL, (first) => first.toUpperCase())),
  text: (): Calculation => asText,
  pad:
    ({ length = 0 }: Formula): Calculation =>
    (cell) =>
      asText(cell).replace(/^(-(?=\d))?(.*)/s, (_, sign: string | undefined, rest: string) =>
        sign ? sign + rest.padStart(length - 1, '0') : rest.padStart(length, '0'),
      ),
  replace:
    ({ find = '', replacement = '' }: Formula): Calculation =>
    (cell) => {
      const pieces = asText(cell).split(find);
      if (pieces.length === 1) return cell;
      if (pieces.length * replacement.length <= LIMITS.rowCharacters)
        return pieces.join(replacement);
      throw new Unfit(`would grow past ${counted(LIMITS.rowCharacters, 'character')}, the limit.`);
    },
  split:
    ({ separator, part = 1 }: Formula): Calculation =>
    (cell) => {
      const pieces = separator ? asText(cell).split(separator) : asText(cell).trim().split(/\s+/);
      return pieces.at(part > 0 ? part - 1 : part)?.trim() ?? null;
    },
};
