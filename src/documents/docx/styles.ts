import { child, isOn, setting, type Xml } from './xml.ts';

const LONGEST_CHAIN = 20;
const CODE =
  /^(?:html preformatted|html code|source code|source text|preformatted text|code|verbatim)/;

export interface ParagraphLook {
  level?: number;
  isCode: boolean;
  isQuote: boolean;
  startsPage: boolean;
  list?: { id: string; depth?: number; style?: string };
}

/** What styles mean. Built-in ones have English names in every language, though their ids differ. */
export class Styles {
  private readonly byId: Map<string | undefined, Xml>;

  constructor(elements: Xml[]) {
    const styles = elements.filter(({ name }) => name === 'style');
    this.byId = new Map(styles.map((style) => [style.attributes.get('styleId') ?? '', style]));
  }

  ofParagraph(own: Xml | undefined): ParagraphLook {
    const style = setting(own, 'pStyle');
    const { names, first } = this.inherit(own, style, 'pPr');
    const outline = Number(first((it) => setting(it, 'outlineLvl')) ?? NaN);
    const named = names
      .map((name) => (name === 'title' ? '1' : /^heading ?(\d)$/.exec(name)?.[1]))
      .find(Boolean);
    const id = first((it) => setting(child(it, 'numPr'), 'numId'));
    const depth = first((it) => setting(child(it, 'numPr'), 'ilvl'));
    return {
      level: outline >= 0 && outline < 9 ? outline + 1 : Number(named) || undefined,
      isCode: names.some((name) => CODE.test(name)),
      isQuote: names.some((name) => /^(?:intense )?quot(?:e|ations)$|^block text$/.test(name)),
      startsPage: first((it) => isOn(it, 'pageBreakBefore')) ?? false,
      list:
        id && id !== '0'
          ? { id, depth: depth === undefined ? undefined : Number(depth), style }
          : undefined,
    };
  }

  ofRun(own: Xml | undefined) {
    const { names, first } = this.inherit(own, setting(own, 'rStyle'), 'rPr');
    const has = (name: string) => first((it) => isOn(it, name));
    return {
      bold: has('b'),
      italic: has('i'),
      struck: has('strike'),
      code: names.some((name) => CODE.test(name)),
      isHidden: has('vanish'),
      isRaised: first((it) => setting(it, 'vertAlign')) === 'superscript',
    };
  }

  /** `first` asks the element's own properties, then its style's, then those that this is based on. */
  private inherit(own: Xml | undefined, id: string | undefined, kind: 'pPr' | 'rPr') {
    const chain: Xml[] = [];
    for (
      let style = this.byId.get(id);
      style && chain.length < LONGEST_CHAIN;
      style = this.byId.get(setting(style, 'basedOn'))
    ) {
      chain.push(style);
    }
    const properties = [own, ...chain.map((style) => child(style, kind))];
    const names = chain.length > 0 ? chain.map((style) => setting(style, 'name')) : [id];
    return {
      names: names.map((name) => name?.toLowerCase() ?? ''),
      first: <Value>(ask: (from: Xml | undefined) => Value | undefined) =>
        properties.map(ask).find((value) => value !== undefined),
    };
  }
}
