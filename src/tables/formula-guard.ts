/** Apostrophes in front count too, so that taking one off again gives the text back. */
const FORMULA = /^'*(?:[\t\r]|\s*(?:[=@]|[-+].))/s;
const NEGATIVE_NUMBER = /^'*-[\d.,]+(?:e[-+]?\d+)?$/i;
/** How exports keep a spreadsheet from dropping leading zeros. */
const QUOTED_FORMULA = /^="([^"]*)"$/;

/** Whether a spreadsheet would run the text, if it were typed into a cell. */
export const looksLikeFormula = (text: string): boolean =>
  FORMULA.test(text) && !NEGATIVE_NUMBER.test(text);

/** The text as a CSV cell that a spreadsheet does not run. */
export const guarded = (text: string): string => (looksLikeFormula(text) ? `'${text}` : text);

/** The text that a guarded CSV cell stands for: `=1` for `'=1`, and `007` for `="007"`. */
export function unguarded(cell: string): string {
  const first = cell.charAt(0);
  if (first === "'") return looksLikeFormula(cell) ? cell.slice(1) : cell;
  return first === '=' ? cell.replace(QUOTED_FORMULA, '$1') : cell;
}
