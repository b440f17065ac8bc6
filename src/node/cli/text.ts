export const timeText = (time: number) => new Date(time).toISOString();

/** Users' text may have line breaks, and what follows one must not pass for a line of ours. */
export const hanging = (text: string) => text.replaceAll('\n', '\n    | ');

export const indented = (lines: string[], by = '    ') => lines.map((line) => by + hanging(line));

const WIDEST_CELL = 120;

function cell(text: string): string {
  const line = text.replace(/\s+/g, ' ');
  return line.length > WIDEST_CELL ? `${line.slice(0, WIDEST_CELL - 1).toWellFormed()}…` : line;
}

/** Rows of cells, with each column as wide as its widest. */
export function columns(rows: string[][]): string[] {
  const cells = rows.map((row) => row.map(cell));
  const widths: number[] = [];
  for (const row of cells)
    row.forEach(({ length }, at) => (widths[at] = Math.max(widths[at] ?? 0, length)));
  return cells.map((row) =>
    row
      .map((text, at) => text.padEnd(widths[at] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}
