import { LIMITS } from '../limits.ts';
import { counted } from '../wording.ts';
import type { TextFile } from './text.ts';

/** The text of one row, not yet parsed, and the line that it starts on. */
export interface Item {
  text: string;
  line: number;
}

function checkLength({ text, line }: Item, file: TextFile): void {
  if (text.length <= LIMITS.rowCharacters) return;
  throw new Error(
    `Line ${line} of "${file.name}" starts a row of more than ${counted(LIMITS.rowCharacters, 'character')}. Look there for a quote or bracket that is never closed.`,
  );
}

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
    checkLength(open, file);
    yield tidy(items);
  }
  yield tidy([open]);
}

/** The elements of the array that a JSON file consists of. Finds their ends, and parses nothing. */
export async function* arrayItems(file: TextFile): AsyncGenerator<Item[]> {
  let line = 1;
  let depth = 0;
  let opened = false;
  let inString = false;
  let escaped = false;
  let open: Item | undefined;
  const fault = (problem: string) => new Error(`Line ${line} of "${file.name}" ${problem}`);

  for await (const piece of file.pieces()) {
    const items: Item[] = [];
    let start = 0;
    for (let at = 0; at < piece.length; at++) {
      const character = piece.charAt(at);
      if (character === '\n') line++;
      if (inString) {
        inString = escaped || character !== '"';
        escaped = !escaped && character === '\\';
      } else if (character <= ' ' || character === '\ufeff') {
        continue;
      } else if (depth === 0) {
        if (opened) throw fault('goes on after the end of the list. Remove what follows the "]".');
        if (character !== '[') {
          throw fault(
            'does not start a list. A JSON table looks like [{"id": 1}, {"id": 2}]. For one object a line, set "format" to jsonl. For a list inside an object, use /file/text and pick it out with /code.',
          );
        }
        opened = true;
        depth = 1;
      } else if (depth === 1 && (character === ',' || character === ']')) {
        if (open) items.push({ text: open.text + piece.slice(start, at), line: open.line });
        open = undefined;
        if (character === ']') depth = 0;
      } else {
        if (!open) [open, start] = [{ text: '', line }, at];
        if (character === '"') inString = true;
        else if (character === '{' || character === '[') depth++;
        else if (depth > 1 && (character === '}' || character === ']')) depth--;
      }
    }
    if (open) {
      open.text += piece.slice(start);
      checkLength(open, file);
    }
    yield items;
  }

  if (depth > 0) {
    line = open?.line ?? line;
    throw fault('is not finished when the file ends. Check that the file is complete.');
  }
}
