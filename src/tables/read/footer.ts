import { counted, quoted } from '../wording.ts';
import { TOTAL } from './date-survey.ts';
import { warning, type Note } from './findings.ts';
import { filled } from './header.ts';
import { isBlank, subjectAt, type SourceRecord } from './source.ts';

const MOST_FOOTNOTES = 20;
/** What database consoles end with. */
const ROW_COUNT = /^\(\d+ rows?( affected)?\)$/;

/** Holds back the rows that may turn out to end the file and be no part of its table. */
export class Footer {
  private held: SourceRecord[] = [];
  private isOver = false;
  /** Rows with nothing but a first cell are usual here, so one at the end is data too. */
  private isSparse = false;
  private last: SourceRecord | undefined;

  /** `count` is the user's choice. Without one, remarks that stand apart are left out. */
  constructor(private readonly count: number | undefined) {}

  /** Adds to `released` the rows that are now known to be in the table. */
  pass(record: SourceRecord, mayBeRemark: boolean, isSetApart: boolean, released: SourceRecord[]) {
    const { held, count } = this;
    if (count === undefined) {
      const continues = isSetApart || held.length > 0 || ROW_COUNT.test(record.cells[0] ?? '');
      const isData = this.isSparse && record.cells.length > 1;
      const isLone = mayBeRemark && !isData && isRemark(record);
      if (isLone && continues && held.length < MOST_FOOTNOTES) {
        held.push(record);
        return;
      }
      this.isSparse ||= isLone && !continues;
      if (held.length > 0) released.push(...held.splice(0));
      released.push(record);
    } else if (held.push(record) > count) released.push(...held.splice(0, 1));
    this.last = released.at(-1) ?? this.last;
  }

  end(): void {
    this.isOver = true;
  }

  notes(): Note[] {
    const { held, last, count } = this;
    const [first] = held;
    if (!this.isOver) return [];
    const notes: Note[] = [];
    if (first) {
      const start = quoted(first.cells.filter((cell) => !isBlank(cell)).join(' '));
      const text = `${subjectAt(first)} starts a footer of ${counted(held.length, 'row')}, which is left out: ${start}.`;
      const keep = { label: 'Read it as rows', input: { footerRows: 0 } };
      notes.push(count ? { text } : warning(`${text} If it is data, set "footerRows" to 0.`, keep));
    }
    if (last && TOTAL.test(last.cells.find((cell) => !isBlank(cell)) ?? '')) {
      const footerRows = held.length + 1;
      notes.push(
        warning(
          `${subjectAt(last)} looks like a total. It is read as a row like the rest. To leave it out, set "footerRows" to ${footerRows}.`,
          { label: 'Leave it out', input: { footerRows } },
        ),
      );
    }
    return notes;
  }
}

/** A few words in the first cell and nothing beside them, such as "Source: ledger". */
function isRemark(record: SourceRecord): boolean {
  if (!isBlank(record.cells[1] ?? '')) return false;
  const first = record.cells[0]?.trim() ?? '';
  return filled(record) === 1 && /\p{L}/u.test(first) && /[\s:]/.test(first);
}
