import type { Path } from '../../flow/json.ts';
import { LIMITS } from '../limits.ts';
import { counted } from '../wording.ts';

/** The text of one row, not yet parsed, and the line that it starts on. */
export interface Item {
  text: string;
  line: number;
}

export interface FoundList {
  path: Path;
  /** The first character of its first item, or `]`. */
  first: string;
}

const DEEPEST_LIST = 8;
const MOST_LISTS = 200;
const LONGEST_KEY = 1000;

export function checkLength({ text, line }: Item, fileName: string): void {
  if (text.length <= LIMITS.rowCharacters) return;
  throw new Error(
    `Line ${line} of "${fileName}" starts a row of more than ${counted(LIMITS.rowCharacters, 'character')}. Look there for a quote or bracket that is never closed.`,
  );
}

function parseKey(literal: string): string {
  try {
    return JSON.parse(`"${literal}"`) as string;
  } catch {
    return literal;
  }
}

/**
 * Follows the brackets of JSON that comes in pieces, and parses nothing. It cuts out the items of
 * the list at a path, or with `each` the values that stand one after another in the file.
 */
export class JsonScanner {
  /** The lists met so far that only objects enclose. */
  readonly lists: FoundList[] = [];
  /** How many values have begun at the top of the file. */
  values = 0;
  private line = 1;
  /** The key or index reached in each value around this place, outside any item. */
  private readonly path: (string | number)[] = [];
  private isInTarget: boolean;
  private item: Item | undefined;
  private itemDepth = 0;
  private string: 'closed' | 'open' | 'escaped' = 'closed';
  private lastString = '';

  constructor(
    private readonly fileName: string,
    private readonly target?: Path | 'each',
  ) {
    this.isInTarget = target === 'each';
  }

  push(piece: string): Item[] {
    const items: Item[] = [];
    let start = 0;
    const endItem = (end: number) => {
      if (this.item) items.push({ ...this.item, text: this.item.text + piece.slice(start, end) });
      this.item = undefined;
    };
    for (let at = 0; at < piece.length; at++) {
      const character = piece.charAt(at);
      if (character === '\n') this.line++;
      if (this.string !== 'closed') this.inString(character);
      else if (character <= ' ' || character === '\ufeff') continue;
      else if (!this.isInTarget) this.outside(character);
      else if (this.itemDepth === 0 && (character === ',' || character === ']')) {
        endItem(at);
        if (character === ']' && this.target !== 'each') this.outside(character);
      } else {
        if (!this.item) [this.item, start] = [{ text: '', line: this.line }, at];
        if (character === '"') this.string = 'open';
        else if (character === '{' || character === '[') this.itemDepth++;
        else if (this.itemDepth > 0 && (character === '}' || character === ']')) {
          if (--this.itemDepth === 0 && this.target === 'each') endItem(at + 1);
        }
      }
    }
    if (this.item) {
      this.item.text += piece.slice(start);
      checkLength(this.item, this.fileName);
    }
    return items;
  }

  end(): void {
    if (this.path.length === 0 && !this.item) return;
    this.line = this.item?.line ?? this.line;
    throw this.fault('is not finished when the file ends. Check that the file is complete.');
  }

  private inString(character: string): void {
    if (this.string === 'escaped') this.string = 'open';
    else if (character === '"') this.string = 'closed';
    else if (character === '\\') this.string = 'escaped';
    const isKept = !this.item && this.string !== 'closed' && this.lastString.length < LONGEST_KEY;
    if (isKept) this.lastString += character;
  }

  private outside(character: string): void {
    const { path, target } = this;
    const [list, place] = [this.lists.at(-1), path.at(-1)];
    if (list?.first === '') list.first = character;
    if (path.length === 0) this.beginValue(character);

    if (character === '"') [this.string, this.lastString] = ['open', ''];
    else if (character === ':') path[path.length - 1] = parseKey(this.lastString);
    else if (character === ',' && typeof place === 'number') path[path.length - 1] = place + 1;
    else if (character === '{') path.push('');
    else if (character === '}' || character === ']') {
      path.pop();
      this.isInTarget = false;
    } else if (character === '[') {
      const hasRoom = path.length <= DEEPEST_LIST && this.lists.length < MOST_LISTS;
      if (!target && hasRoom && path.every((key) => typeof key === 'string')) {
        this.lists.push({ path: [...path], first: '' });
      }
      this.isInTarget =
        target?.length === path.length &&
        path.every((key, at) => String(key) === String(target[at]));
      path.push(0);
    }
    if (path.length > LIMITS.rowDepth) {
      throw this.fault(`nests values more than ${counted(LIMITS.rowDepth, 'level')} deep.`);
    }
  }

  private beginValue(character: string): void {
    const isContainer = character === '[' || character === '{';
    if (this.values++ === 0 && !isContainer) {
      throw this.fault(
        'does not start a list or an object. A JSON table looks like [{"id": 1}, {"id": 2}].',
      );
    }
    if (this.values > 1 && this.target) {
      throw this.fault(
        'goes on after the end of the JSON. Remove what follows, or for one row a line, set "format" to jsonl.',
      );
    }
  }

  private fault(problem: string): Error {
    return new Error(`Line ${this.line} of "${this.fileName}" ${problem}`);
  }
}
