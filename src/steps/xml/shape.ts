import { counted } from '../../tables/wording.ts';
import { XML_LIMITS } from './limits.ts';
import type { Listener } from './scan.ts';

/** What all elements at one path have between them. They all become values of one kind. */
export class Shape {
  readonly children = new Map<string, Shape>();
  readonly attributes = new Set<string>();
  count = 0;
  /** Some parent has more than one, or the user asked for a list. */
  isList = false;
  hasText = false;
  /** Some element has both text and elements. */
  isMixed = false;
  /** Which element the last of them was in, to see a repeat. */
  lastParent = -1;

  constructor(readonly path: string[]) {}

  get isPlain(): boolean {
    return this.children.size === 0 && this.attributes.size === 0;
  }

  *descendants(): Generator<Shape> {
    for (const child of this.children.values()) yield* [child, ...child.descendants()];
  }
}

const isBlank = (text: string) => !/[^ \t\r\n]/.test(text);

/** `item`, `channel/item` or `/rss/channel/item`. A name without a prefix fits any prefix. */
function fitsPath(path: string[], wanted: string): boolean {
  const names = wanted
    .replace(/^\s*<|>\s*$/g, '')
    .split('/')
    .filter(Boolean);
  const start = path.length - names.length;
  if (start < 0 || names.length === 0 || (/^\/(?!\/)/.test(wanted) && start > 0)) return false;
  return names.every((name, at) => `:${path[start + at] ?? ''}`.endsWith(`:${name}`));
}

/** Learns a document's shapes. All elements that fit `rows` share one, wherever they are. */
export function surveyor(lists: string[], rows?: string) {
  const document = new Shape([]);
  const found: { row?: Shape } = {};
  const outermost = { shape: document, id: 0, inRow: false, hasText: false, hasChildren: false };
  const open = [outermost];
  let elements = 0;
  let names = 0;

  function countName() {
    if (++names <= XML_LIMITS.names) return;
    throw new Error(
      `The XML has more than ${counted(XML_LIMITS.names, 'different name')} for its elements and attributes, which is the limit.`,
    );
  }

  function newShape(path: string[], inRow: boolean): Shape {
    countName();
    const shape = new Shape(path);
    shape.isList = lists.some((name) => fitsPath(path, name));
    return !inRow && rows && fitsPath(path, rows) ? (found.row ??= shape) : shape;
  }

  const listener: Listener = {
    open(name, attributes) {
      const parent = open.at(-1) ?? outermost;
      const { children, path } = parent.shape;
      const shape = children.get(name) ?? newShape([...path, name], parent.inRow);
      children.set(name, shape);
      parent.hasChildren = true;
      shape.count++;
      shape.isList ||= shape.lastParent === parent.id;
      shape.lastParent = parent.id;
      for (const [attribute] of attributes) {
        if (!shape.attributes.has(attribute)) countName();
        shape.attributes.add(attribute);
      }
      const inRow = parent.inRow || shape === found.row;
      open.push({ shape, id: ++elements, inRow, hasText: false, hasChildren: false });
    },
    text(text) {
      (open.at(-1) ?? outermost).hasText ||= !isBlank(text);
    },
    close() {
      const { shape, hasText, hasChildren } = open.pop() ?? outermost;
      shape.hasText ||= hasText;
      shape.isMixed ||= hasText && hasChildren;
    },
  };
  return { document, found, listener };
}
