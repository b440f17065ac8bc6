import { PAGE_BREAK, type Run } from '../markdown/inline.ts';
import type { Styles } from './styles.ts';
import { child, type Xml } from './xml.ts';

/** Deleted text, settings, and the second of two ways to draw one thing. */
const SKIPPED = new Set(['pPr', 'rPr', 'sdtPr', 'del', 'moveFrom', 'Fallback', 'rt']);
const SIGNS = new Map(Object.entries({ tab: '\t', ptab: '\t', cr: '\n', noBreakHyphen: '-' }));
/** What goes around the parts of a formula, so that ½ does not become 12. */
const FORMULA_PARTS = new Map(
  Object.entries({
    num: ['(', ')'],
    den: ['/(', ')'],
    sup: ['^(', ')'],
    sub: ['_(', ')'],
    rad: ['√(', ')'],
    d: ['(', ')'],
  }),
);

const addressIn = (instruction = '') => /^\s*HYPERLINK\s+"([^"]+)"/.exec(instruction)?.[1];

/** Reads the text of paragraphs, in order, and keeps what runs on from one to the next. */
export class RunReader {
  /** Text boxes that were met, whose blocks are still to be read. */
  readonly boxes: Xml[] = [];
  /** Notes that were met and are still to be written, as `footnote 7` and the number shown. */
  readonly referred: [string, number][] = [];
  hasPictures = false;
  /** Nothing has been read since a page began. */
  isAtTop = true;
  private noteCount = 0;
  private readonly fields: string[] = [];

  constructor(
    private readonly styles: Styles,
    /** The addresses of the part that is being read. */
    private readonly links: Map<string, string>,
  ) {}

  /** Word also records where it last began a page, and so marks most explicit breaks twice. */
  pageBreak(isExplicit = false): string {
    const isNew = isExplicit || !this.isAtTop;
    this.isAtTop = true;
    return isNew ? PAGE_BREAK : '';
  }

  runsOf(parent: Xml, look: Omit<Run, 'text'> = {}): Run[] {
    return parent.children.flatMap((element): Run[] => {
      const { name, attributes } = element;
      if (SKIPPED.has(name)) return [];
      if (name === 'r') return this.styled(element, look);
      if (name === 'hyperlink' || name === 'fldSimple') {
        const link =
          this.links.get(attributes.get('id') ?? '') ?? addressIn(attributes.get('instr'));
        const anchor = attributes.get('anchor');
        return this.runsOf(element, { ...look, link: link && anchor ? `${link}#${anchor}` : link });
      }
      if (name === 'footnoteReference' || name === 'endnoteReference') {
        const key = `${name.replace('Reference', '')} ${attributes.get('id') ?? ''}`;
        this.referred.push([key, ++this.noteCount]);
        return [{ text: `[^${this.noteCount}]`, isMarkup: true }];
      }
      const [before, after = ''] = FORMULA_PARTS.get(name) ?? [];
      if (before && element.children.length > 0) {
        return [{ text: before }, ...this.runsOf(element, look), { text: after }];
      }
      if (name === 'txbxContent') {
        this.boxes.push(element);
        return [];
      }
      const text = this.textOf(element);
      if (text === undefined) return this.runsOf(element, look);
      if (text.trim() !== '') this.isAtTop = false;
      return [{ link: this.fields.map(addressIn).find(Boolean), ...look, text }];
    });
  }

  private styled(run: Xml, outer: Omit<Run, 'text'>): Run[] {
    const { isHidden, ...look } = this.styles.ofRun(child(run, 'rPr'));
    return isHidden ? [] : this.runsOf(run, { ...outer, ...look });
  }

  /** Undefined for an element that only holds others. */
  private textOf({ name, attributes, text }: Xml): string | undefined {
    switch (name) {
      case 't':
        return text.replace(/[\n\r]/g, ' ').replaceAll('\u00ad', '');
      case 'br':
        return attributes.get('type') === 'page' ? `\n${this.pageBreak(true)}` : '\n';
      case 'lastRenderedPageBreak':
        return this.pageBreak();
      case 'blip':
      case 'imagedata':
        this.hasPictures = true;
        this.isAtTop = false;
        return '';
      case 'instrText':
        this.fields.push((this.fields.pop() ?? '') + text);
        return '';
      case 'fldChar':
        if (attributes.get('fldCharType') === 'begin' && this.fields.length < 20)
          this.fields.push('');
        if (attributes.get('fldCharType') === 'end') this.fields.pop();
        return '';
      default:
        return SIGNS.get(name);
    }
  }
}
