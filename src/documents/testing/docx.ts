import { writeArchive } from '../../blobs/archive.ts';

// A Word writer for tests.

const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const part = (root, inner) =>
  `<?xml version="1.0"?><w:${root} xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:r="${OFFICE}">${inner}</w:${root}>`;
const relationships = (list) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${list.map(([id, type, target]) => `<Relationship Id="${id}" Type="${OFFICE}/${type}" Target="${target}"/>`).join('')}</Relationships>`;

export const run = (words, look = '') =>
  `<w:r><w:rPr>${look}</w:rPr><w:t xml:space="preserve">${words.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</w:t></w:r>`;
export const p = (content, properties = '') =>
  `<w:p><w:pPr>${properties}</w:pPr>${content.startsWith('<w:') ? content : run(content)}</w:p>`;
export const styled = (id) => `<w:pStyle w:val="${id}"/>`;
export const listed = (id, depth = 0) =>
  `<w:numPr><w:ilvl w:val="${depth}"/><w:numId w:val="${id}"/></w:numPr>`;
export const cell = (content, properties = '') =>
  `<w:tc><w:tcPr>${properties}</w:tcPr>${p(content)}</w:tc>`;
export const tbl = (rows) =>
  `<w:tbl>${rows.map((row) => `<w:tr>${row.map((it) => (it.startsWith('<w:tc>') ? it : cell(it))).join('')}</w:tr>`).join('')}</w:tbl>`;
export const PAGE = '<w:r><w:br w:type="page"/></w:r>';
export const RENDERED = '<w:r><w:lastRenderedPageBreak/></w:r>';

/** The ids are those of a German Word. */
const STYLES = [
  ['berschrift1', 'heading 1'],
  ['berschrift2', 'heading 2'],
  ['Zitat', 'Quote'],
  ['Quelltext', 'Source Code'],
  ['Eigen', 'My heading', '<w:basedOn w:val="berschrift2"/>'],
  ['Kreis', 'Circular', '<w:basedOn w:val="Kreis"/>'],
].map(
  ([id, name, more = '']) =>
    `<w:style w:styleId="${id}"><w:name w:val="${name}"/>${more}</w:style>`,
);

/** List 1 has bullets, 2 numbers, and 3 clauses. List 4 is 2 begun anew. */
const SCHEMES = [
  [
    ['bullet', '•'],
    ['bullet', 'o'],
  ],
  [
    ['decimal', '%1.'],
    ['lowerLetter', '(%2)'],
  ],
  [
    ['upperRoman', 'Article %1'],
    ['decimal', '%1.%2'],
  ],
].map(
  (levels, at) =>
    `<w:abstractNum w:abstractNumId="${at}">${levels.map(([format, label], depth) => `<w:lvl w:ilvl="${depth}"><w:start w:val="1"/><w:numFmt w:val="${format}"/><w:lvlText w:val="${label}"/></w:lvl>`).join('')}</w:abstractNum><w:num w:numId="${at + 1}"><w:abstractNumId w:val="${at}"/></w:num>`,
);
const RESTART =
  '<w:num w:numId="4"><w:abstractNumId w:val="1"/><w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride></w:num>';

export async function zipOf(parts) {
  const pieces = [];
  const entries = Object.entries(parts).map(([name, content]) => ({ name, content }));
  for await (const piece of writeArchive(entries)) pieces.push(piece);
  return Buffer.concat(pieces);
}

export const docxOf = (blocks, { notes = [], links = {}, parts = {} } = {}) =>
  zipOf({
    '[Content_Types].xml': '<Types/>',
    '_rels/.rels': relationships([['main', 'officeDocument', 'word/document.xml']]),
    'word/_rels/document.xml.rels': relationships([
      ...['styles', 'numbering', 'footnotes'].map((type) => [type, type, `${type}.xml`]),
      ...Object.entries(links).map(([id, address]) => [id, 'hyperlink', address]),
    ]),
    'word/document.xml': part('document', `<w:body>${blocks.join('')}</w:body>`),
    'word/styles.xml': part('styles', STYLES.join('')),
    'word/numbering.xml': part('numbering', SCHEMES.join('') + RESTART),
    'word/footnotes.xml': part(
      'footnotes',
      notes.map((note, at) => `<w:footnote w:id="${at + 2}">${p(note)}</w:footnote>`).join(''),
    ),
    ...parts,
  });
