import type { ParagraphLook } from './styles.ts';
import { child, isOn, setting, type Xml } from './xml.ts';

const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});

function spelled(count: number, format = ''): string {
  if (count < 1 || count > 3999) return String(count);
  let text = format === 'decimalZero' ? String(count).padStart(2, '0') : String(count);
  if (format.endsWith('Letter')) {
    text = String.fromCharCode(97 + ((count - 1) % 26)).repeat(Math.ceil(count / 26));
  } else if (format.endsWith('Roman')) {
    let rest = count;
    text = '';
    for (const [sign, worth] of ROMAN) for (; rest >= worth; rest -= worth) text += sign;
  }
  return format.startsWith('upper') ? text.toUpperCase() : text;
}

const atDepth = (parent: Xml | undefined, name: string, depth: number) =>
  parent?.children.find(
    (each) => each.name === name && each.attributes.get('ilvl') === String(depth),
  );

/** Word stores no numbers, only how to count. Contracts refer to them, so they must come out right. */
export class Numbering {
  private readonly lists = new Map<string | undefined, Xml>();
  private readonly schemes = new Map<string | undefined, Xml>();
  /** Lists with one scheme count on from each other. */
  private readonly counts = new Map<Xml | undefined, (number | undefined)[]>();
  private readonly restarted = new Set<Xml>();

  constructor(elements: Xml[]) {
    for (const element of elements) {
      if (element.name === 'num') this.lists.set(element.attributes.get('numId'), element);
      if (element.name !== 'abstractNum') continue;
      this.schemes.set(element.attributes.get('abstractNumId'), element);
      const style = setting(element, 'styleLink');
      if (style) this.schemes.set(`style ${style}`, element);
    }
  }

  /** Counts a paragraph. Its `label` is as Word shows it, such as `2.1` or `(b)`, and empty for a bullet. */
  next(given: NonNullable<ParagraphLook['list']>): { depth: number; label: string } {
    const list = this.lists.get(given.id);
    const own = this.schemes.get(setting(list, 'abstractNumId') ?? '');
    const scheme = this.schemes.get(`style ${setting(own, 'numStyleLink') ?? ''}`) ?? own;
    const styled = scheme?.children.find(
      (level) => given.style && setting(level, 'pStyle') === given.style,
    );
    const depth =
      Math.min(Math.max(given.depth ?? Number(styled?.attributes.get('ilvl')), 0), 8) || 0;
    const levelAt = (at: number) =>
      child(atDepth(list, 'lvlOverride', at), 'lvl') ?? atDepth(scheme, 'lvl', at);
    const startAt = (at: number) => Number(setting(levelAt(at), 'start') ?? 1);

    const counts = (this.counts.get(scheme) ?? []).slice(0, depth + 1);
    const override = child(atDepth(list, 'lvlOverride', depth), 'startOverride');
    if (override && !this.restarted.has(override)) {
      this.restarted.add(override);
      counts[depth] = Number(override.attributes.get('val') ?? 1);
    } else {
      counts[depth] = (counts[depth] ?? startAt(depth) - 1) + 1;
    }
    this.counts.set(scheme, counts);

    const level = levelAt(depth);
    if (!level || setting(level, 'numFmt') === 'bullet') return { depth, label: '' };
    const label = (setting(level, 'lvlText') ?? `%${depth + 1}.`)
      .slice(0, 100)
      .replace(/%([1-9])/g, (_, place: string) => {
        const at = Number(place) - 1;
        const format = isOn(level, 'isLgl') ? 'decimal' : setting(levelAt(at), 'numFmt');
        return format === 'none' ? '' : spelled((counts[at] ??= startAt(at)), format);
      });
    return { depth, label: label.trim() };
  }
}
