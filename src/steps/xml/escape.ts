const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/** A reader turns a bare \r into \n, and in an attribute any line break or tab into a space. */
export function escapeXml(text: string, subject: string, inAttribute = false): string {
  const code = FORBIDDEN.exec(text)?.[0].charCodeAt(0).toString(16).toUpperCase();
  if (code !== undefined) {
    throw new Error(
      `${subject} holds the character U+${code.padStart(4, '0')}, which XML cannot hold. Remove it first.`,
    );
  }
  const signs = inAttribute ? /[&<>"\t\n\r]/g : /[&<>\r]/g;
  return text.replace(signs, (sign) => ENTITIES[sign] ?? `&#${sign.charCodeAt(0)};`);
}
