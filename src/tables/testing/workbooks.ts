import * as XLSX from '@e965/xlsx';
import { writeArchive } from '../../blobs/archive.ts';

/** A workbook from an independent writer. `change` may merge cells, hide sheets and the like. */
export function sheetJs(sheets, change = (book) => book, options = {}) {
  const book = XLSX.utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) {
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows), name);
  }
  change(book);
  return XLSX.write(book, { type: 'buffer', bookType: 'xlsx', bookSST: true, ...options });
}

export async function zipOf(parts) {
  const entries = Object.entries(parts).map(([name, content]) => ({ name, content }));
  const bytes = [];
  for await (const part of writeArchive(entries)) bytes.push(part);
  return Buffer.concat(bytes);
}

/** A workbook in the strict dialect, with prefixes and unusual paths, around the XML of its rows. */
export function rawWorkbook(rows: string, { strings = '', settings = '' } = {}) {
  const strict = 'http://purl.oclc.org/ooxml';
  const prefixed = (root, xml) =>
    `<${root} xmlns:x="${strict}/spreadsheetml/main" xmlns:q="${strict}/officeDocument/relationships">${xml}</${root}>`.replace(
      /<(\/?)(?=\w)/g,
      '<$1x:',
    );
  const relations = (targets) =>
    `<Relationships>${Object.entries(targets)
      .map(([kind, to]) => `<Relationship Id="${kind}" Type="${strict}/${kind}" Target="${to}"/>`)
      .join('')}</Relationships>`;
  return zipOf({
    '_rels/.rels': relations({ officeDocument: '/book/main.xml' }),
    'book/_rels/main.xml.rels': relations({ worksheet: '../S.xml', sharedStrings: 'texts.xml' }),
    'book/main.xml': prefixed(
      'workbook',
      `${settings}<sheets><sheet name="S" q:id="worksheet"/></sheets>`,
    ),
    'book/texts.xml': prefixed('sst', strings),
    's.xml': prefixed('worksheet', `<sheetData>${rows}</sheetData>`),
  });
}
