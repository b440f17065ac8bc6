import { escapeXml } from '../xml/escape.ts';
import type { TemplateFormat } from './template.ts';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Each makes a value stay text: between tags or quotes, in a paragraph or a table's cell. */
export const ESCAPES: Record<TemplateFormat, (text: string) => string> = {
  text: (text) => text,
  html: (text) => text.replace(/[&<>"']/g, (sign) => ENTITIES[sign] ?? '&#39;'),
  xml: (text) => escapeXml(text, 'A value', true).replaceAll("'", '&apos;'),
  json: (text) => JSON.stringify(text).slice(1, -1),
  markdown: (text) =>
    text
      .replace(/[\\`*_[\]<>|~&#]|!$/g, '\\$&')
      .replace(/^( *)([-+=])(?!\d)/, '$1\\$2')
      .replace(/^( *\d+)([.)])(?=\s|$)/, '$1\\$2')
      .replace(/^(?: {4}|\t)/, '&#32;')
      .replace(/\r\n?|\n/g, '<br>'),
};

export function formatOfName(name = ''): TemplateFormat {
  if (/\.html?$/i.test(name)) return 'html';
  if (/\.(?:xml|svg|rss|atom|xhtml)$/i.test(name)) return 'xml';
  if (/\.(?:md|markdown)$/i.test(name)) return 'markdown';
  return /\.jsonl?$/i.test(name) ? 'json' : 'text';
}
