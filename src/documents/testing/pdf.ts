import { createHash } from 'node:crypto';

// A PDF writer for tests. A page is a list of drawing commands, with y counted from the top.

const FONTS = { plain: 'Helvetica', bold: 'Helvetica-Bold', mono: 'Courier' };
const [WIDTH, HEIGHT] = [612, 792];
const SIGNS = { '•': '\x95', '–': '\x96', ﬁ: '\x01' };
const literal = (text) =>
  `(${text.replace(/[\\()]/g, '\\$&').replace(/[•–ﬁ]/g, (sign) => SIGNS[sign])})`;

export function text(words, x, y, { size = 10, font = 'plain', angle = 0 } = {}) {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((angle * Math.PI) / 180).toFixed(4));
  const shown =
    font === 'japanese'
      ? `<${Buffer.from(words, 'utf16le').swap16().toString('hex')}>`
      : literal(words);
  return `BT /${font} ${size} Tf ${cos} ${sin} ${-sin} ${cos} ${x} ${HEIGHT - y} Tm ${shown} Tj ET`;
}

export const lines = (all, x, y, look = {}) =>
  all.map((words, at) => text(words, x, y + at * 1.2 * (look.size ?? 10), look));

export const grid = (rows, columns, y) =>
  rows.flatMap((row, at) => row.map((cell, column) => text(cell, columns[column], y + at * 18)));

export const scan = `q ${WIDTH} 0 0 ${HEIGHT} 0 0 cm /picture Do Q`;

export const dot = (x, y) => `${x} ${HEIGHT - y + 2} 3 3 re f`;

const md5 = (...parts) => createHash('md5').update(Buffer.concat(parts)).digest();
const PADDING = Buffer.from(
  '28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a',
  'hex',
);

function rc4(key, data) {
  const box = [...Array(256).keys()];
  for (let i = 0, j = 0; i < 256; i++) {
    j = (j + box[i] + key[i % key.length]) % 256;
    [box[i], box[j]] = [box[j], box[i]];
  }
  let [i, j] = [0, 0];
  return data.map((byte) => {
    i = (i + 1) % 256;
    j = (j + box[i]) % 256;
    [box[i], box[j]] = [box[j], box[i]];
    return byte ^ box[(box[i] + box[j]) % 256];
  });
}

/** The standard security handler in its revision 2. */
function lock(password) {
  const padded = Buffer.concat([Buffer.from(password), PADDING]).subarray(0, 32);
  const owner = rc4(md5(PADDING.toReversed()).subarray(0, 5), padded);
  const key = md5(padded, owner, Buffer.from('fcffffff', 'hex'), Buffer.from('id')).subarray(0, 5);
  const hex = (bytes) => `<${bytes.toString('hex')}>`;
  return {
    trailer: `/ID [(id) (id)] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O ${hex(owner)} /U ${hex(rc4(key, PADDING))} >>`,
    seal: (id, data) =>
      rc4(
        md5(key, Buffer.from([id % 256, id >> 8, 0, 0, 0])).subarray(0, 10),
        Buffer.from(data, 'latin1'),
      ).toString('latin1'),
  };
}

/** `bookmarks` are `[title, page]`. `fields` are `[value, x, y]` on the first page. */
export function pdfOf(pages, options = {}) {
  const {
    title,
    password,
    rotate = 0,
    bookmarks = [],
    fields = [],
    pictureBytes = 1,
    encoding = 'UniJIS-UCS2-H',
  } = options;
  const { trailer = '', seal = (_, data) => data } = password === undefined ? {} : lock(password);
  const objects = ['', ''];
  const add = (body) => `${objects.push(body)} 0 R`;
  const stream = (keys, data) =>
    add(
      `<< ${keys} /Length ${data.length} >>\nstream\n${seal(objects.length + 1, data)}\nendstream`,
    );

  const fonts = Object.entries(FONTS).map(
    ([name, base]) =>
      `/${name} ${add(`<< /Type /Font /Subtype /Type1 /BaseFont /${base} /Encoding << /BaseEncoding /WinAnsiEncoding /Differences [1 /fi] >> >>`)}`,
  );
  const system = '/CIDSystemInfo << /Registry (Adobe) /Ordering (Japan1) /Supplement 2 >>';
  const inner = `<< /Type /Font /Subtype /CIDFontType0 /BaseFont /HeiseiMin-W3 ${system} /FontDescriptor << /FontName /HeiseiMin-W3 /Flags 6 >> >>`;
  fonts.push(
    `/japanese ${add(`<< /Type /Font /Subtype /Type0 /BaseFont /HeiseiMin-W3 /Encoding /${encoding} /DescendantFonts [${inner}] >>`)}`,
  );
  const widgets = fields.map(([value, x, y], at) =>
    add(
      `<< /Subtype /Widget /FT /Tx /T (f${at}) /V ${literal(value)} /Rect [${x} ${HEIGHT - y - 3} ${x + 200} ${HEIGHT - y + 11}] >>`,
    ),
  );

  const kids = pages.map((commands, at) => {
    const content = commands.flat().join('\n');
    const keys = `/Subtype /Image /Width ${pictureBytes} /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8`;
    const picture = content.includes(scan)
      ? `/XObject << /picture ${stream(keys, String.fromCharCode(65 + (at % 50)).repeat(pictureBytes))} >>`
      : '';
    return add(
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 ${WIDTH} ${HEIGHT}] /Rotate ${rotate} /Contents ${stream('', content)} /Annots [${at === 0 ? widgets.join(' ') : ''}] /Resources << /Font << ${fonts.join(' ')} >> ${picture} >> >>`,
    );
  });
  const first = bookmarks.reduceRight(
    (next, [name, page]) =>
      add(
        `<< /Title ${literal(name)} /Dest [${kids[page - 1]} /Fit] ${next && `/Next ${next}`} >>`,
      ),
    '',
  );
  objects[0] = `<< /Type /Catalog /Pages 2 0 R ${first && `/Outlines << /First ${first} >>`} >>`;
  objects[1] = `<< /Type /Pages /Count ${kids.length} /Kids [${kids.join(' ')}] >>`;
  const info = title ? `/Info ${add(`<< /Title ${literal(title)} >>`)}` : '';

  let body = '%PDF-1.4\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [at, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${at + 1} 0 obj\n${object}\nendobj\n`;
  }
  const end = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R ${info} ${trailer} >>\nstartxref\n${body.length}\n%%EOF\n`;
  return Buffer.from(body + table + end, 'latin1');
}

/** A heading and a sentence on each page. */
export const chapters = (count) =>
  Array.from({ length: count }, (_, at) => [
    text(`Topic ${at + 1}`, 72, 150, { size: 16 }),
    text(`This is what there is to say on topic ${at + 1}.`, 72, 180),
  ]);
