/* XML cannot hold most control characters, so a workbook writes a carriage return as _x000D_. */

export function unescapeText(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}

const ENTITIES: Partial<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};
/** An underscore needs it too, where it would be taken for the start of an escape. */
const UNSAFE = /[&<>"\ufffe\uffff\p{Cs}]|[^\P{Cc}\t\n]|_(?=x[\da-fA-F]{4})/gu;

/** Safe in an element and in an attribute. */
export function escapeText(text: string): string {
  return text.replace(
    UNSAFE,
    (unsafe) =>
      ENTITIES[unsafe] ?? `_x${unsafe.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}
