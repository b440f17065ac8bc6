import type { Path } from '../../flow/json.ts';
import { checkLength, JsonScanner, type Item } from './json-scanner.ts';
import type { TextFile } from './text.ts';

/** The lines of a JSON Lines file that are not blank. */
export async function* lineItems(file: TextFile): AsyncGenerator<Item[]> {
  const newline = /\r./s.test(file.sample) && !file.sample.includes('\n') ? '\r' : '\n';
  let open: Item = { text: '', line: 1 };
  const tidy = (items: Item[]) =>
    items.map(({ text, line }) => ({ text: text.trim(), line })).filter(({ text }) => text !== '');

  for await (const piece of file.pieces()) {
    const items = piece.split(newline).map((text, index) => ({
      text: index === 0 ? open.text + text : text,
      line: open.line + index,
    }));
    open = items.pop() ?? open;
    checkLength(open, file.name);
    yield tidy(items);
  }
  yield tidy([open]);
}

/** The items of the list at a path, or `each` of the values that the file consists of. */
export async function* listItems(file: TextFile, target: Path | 'each'): AsyncGenerator<Item[]> {
  const scanner = new JsonScanner(file.name, target);
  for await (const piece of file.pieces()) yield scanner.push(piece);
  scanner.end();
}
