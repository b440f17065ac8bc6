import { setOwn, type Json, type JsonObject } from '../../flow/json.ts';
import { counted } from '../../tables/wording.ts';
import { XML_LIMITS } from './limits.ts';
import type { Attributes, Listener } from './scan.ts';
import type { Shape } from './shape.ts';

interface XmlElement {
  name: string;
  shape: Shape;
  attributes: Attributes;
  content: (string | XmlElement)[];
}

const textOf = ({ content }: XmlElement): string =>
  content.map((part) => (typeof part === 'string' ? part : textOf(part))).join('');

/**
 * Turns each element of one shape into a value, and holds nothing else of the document.
 * `tooLarge` words the error for one that is beyond the limits.
 */
export function collector(
  document: Shape,
  wanted: Shape,
  trim: boolean | undefined,
  tooLarge: (limit: string) => string,
) {
  const values: Json[] = [];
  const shapes = [document];
  const open: XmlElement[] = [];
  const held = { values: 0, characters: 0 };
  const tidy = (text: string) => (trim ? text.trim() : text);

  function hold(count: number, characters: number) {
    if ((held.values += count) > XML_LIMITS.values)
      throw new Error(tooLarge(counted(XML_LIMITS.values, 'value')));
    if ((held.characters += characters) > XML_LIMITS.characters)
      throw new Error(tooLarge(counted(XML_LIMITS.characters, 'character')));
  }

  function valueOf(element: XmlElement, inMixed = false): Json {
    const { shape, attributes, content } = element;
    if (shape.isPlain) return inMixed ? textOf(element) : tidy(textOf(element));
    const object: JsonObject = {};
    for (const [name, value] of attributes) object[`@${name}`] = tidy(value);

    if (shape.isMixed || (inMixed && shape.children.size > 0)) {
      if (!inMixed) object['#text'] = tidy(textOf(element));
      object['#content'] = content.map((part) =>
        typeof part === 'string' ? part : { [part.name]: valueOf(part, true) },
      );
      return object;
    }
    const children = content.filter((part) => typeof part !== 'string');
    const text = children.length === 0 ? textOf(element) : '';
    if (shape.hasText || (inMixed && text)) object['#text'] = inMixed ? text : tidy(text);
    hold(shape.children.size, 0);
    const byName = new Map<string, Json[]>();
    for (const child of children) {
      const namesakes = byName.get(child.name) ?? [];
      namesakes.push(valueOf(child));
      byName.set(child.name, namesakes);
    }
    for (const [name, { isList }] of shape.children) {
      const value = isList ? (byName.get(name) ?? []) : byName.get(name)?.[0];
      if (value !== undefined) setOwn(object, name, value);
    }
    return object;
  }

  const listener: Listener = {
    open(name, attributes) {
      const shape = shapes.at(-1)?.children.get(name) ?? document;
      shapes.push(shape);
      if (open.length === 0 && shape !== wanted) return;
      hold(
        1 + attributes.length,
        attributes.reduce((sum, [, value]) => sum + value.length, 0),
      );
      const element = { name, shape, attributes, content: [] };
      open.at(-1)?.content.push(element);
      open.push(element);
    },
    text(text) {
      const content = open.at(-1)?.content;
      if (!content) return;
      hold(0, text.length);
      const last = content.at(-1);
      if (typeof last === 'string') content[content.length - 1] = last + text;
      else content.push(text);
    },
    close() {
      shapes.pop();
      const element = open.pop();
      if (!element || open.length > 0) return;
      values.push(valueOf(element));
      held.values = held.characters = 0;
    },
  };
  return { values, listener };
}
