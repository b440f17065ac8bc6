import { escapeText } from './escapes.ts';
import { APPLICATION } from './workbook.ts';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const RELATION = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

export const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;

/** Positions in `CELL_STYLES`. */
export const STYLE = { header: 1, text: 2, whole: 3, date: 4, time: 5, isoTime: 6 };

/** `quotePrefix` keeps text from becoming a formula or a number when someone edits its cell. */
const CELL_STYLES = [
  'numFmtId="0" fontId="0"',
  'numFmtId="49" fontId="1" applyFont="1" applyNumberFormat="1" quotePrefix="1"',
  'numFmtId="0" fontId="0" quotePrefix="1"',
  ...[1, 164, 165, 166].map((id) => `numFmtId="${id}" fontId="0" applyNumberFormat="1"`),
];
const DATE = 'yyyy\\-mm\\-dd';
const DATE_FORMATS = [DATE, `${DATE}\\ hh:mm:ss`, `${DATE}\\Thh:mm:ss`];

const list = (tag: string, items: string[]) =>
  `<${tag} count="${items.length}">${items.join('')}</${tag}>`;

const STYLES = [
  `<styleSheet xmlns="${MAIN}">`,
  list(
    'numFmts',
    DATE_FORMATS.map((code, at) => `<numFmt numFmtId="${164 + at}" formatCode="${code}"/>`),
  ),
  list(
    'fonts',
    ['', '<b/>'].map((bold) => `<font>${bold}<sz val="11"/><name val="Calibri"/></font>`),
  ),
  list(
    'fills',
    ['none', 'gray125'].map((kind) => `<fill><patternFill patternType="${kind}"/></fill>`),
  ),
  list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
  list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
  list(
    'cellXfs',
    CELL_STYLES.map((style) => `<xf ${style} fillId="0" borderId="0" xfId="0"/>`),
  ),
  list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
  '</styleSheet>',
].join('');

function relations(targets: [kind: string, path: string][]): string {
  const each = targets.map(
    ([kind, path], at) =>
      `<Relationship Id="rId${at + 1}" Type="${RELATION}/${kind}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join('')}</Relationships>`;
}

export const sheetPath = (index: number): string => `worksheets/sheet${index + 1}.xml`;

/** Every part of a workbook but its sheets. None has a date or anything else that varies. */
export function fixedParts(sheetNames: string[]): { name: string; content: string }[] {
  const sheets = sheetNames.map((_, at): [string, string] => ['worksheet', sheetPath(at)]);
  const parts: [string, string][] = [...sheets, ['styles', 'styles.xml']];
  const overrides = [['sheet.main', 'workbook.xml'] as const, ...parts].map(
    ([kind, path]) => `<Override PartName="/xl/${path}" ContentType="${TYPE}.${kind}+xml"/>`,
  );
  const tabs = sheetNames.map(
    (name, at) => `<sheet name="${escapeText(name)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
  );
  return Object.entries({
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${overrides.join('')}</Types>`,
    '_rels/.rels': relations([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATION}"><fileVersion appName="${APPLICATION}"/><bookViews><workbookView/></bookViews><sheets>${tabs.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(parts),
    'xl/styles.xml': STYLES,
  }).map(([name, xml]) => ({ name, content: XML + xml }));
}
