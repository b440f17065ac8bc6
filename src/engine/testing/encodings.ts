const bytesOf = (text) => Buffer.from(text);
const eachUnit = (text, write) => text.replace(/[^]/g, (char) => write(char.charCodeAt(0)));
const inJson = (text) => JSON.stringify(text).slice(1, -1);
const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#039;' };

/** How servers write a text back, each by an encoder that is not the redactor's. */
export const ENCODINGS = {
  plain: (text) => text,
  url: encodeURIComponent,
  'url that keeps slashes': (text) => encodeURIComponent(text).replaceAll('%2F', '/'),
  'url in small letters': (text) =>
    encodeURIComponent(text).replace(/%../g, (it) => it.toLowerCase()),
  'url twice': (text) => encodeURIComponent(encodeURIComponent(text)),
  form: (text) => new URLSearchParams({ a: text }).toString().slice(2),
  json: inJson,
  'json with \\/': (text) => inJson(text).replaceAll('/', '\\/'),
  'json with \\u': (text) => eachUnit(text, (code) => `\\u${code.toString(16).padStart(4, '0')}`),
  'json twice': (text) => inJson(inJson(text)),
  html: (text) => text.replace(/[&<>"']/g, (char) => ENTITIES[char]),
  'html by number': (text) =>
    text.replace(/\W/gu, (char) => `&#x${char.codePointAt(0).toString(16)};`),
  hex: (text) => bytesOf(text).toString('hex'),
  base64: (text) => bytesOf(text).toString('base64'),
  'base64 after one byte': (text) => bytesOf(`:${text}`).toString('base64'),
  'base64 after two bytes': (text) => bytesOf(`u:${text}!`).toString('base64'),
  'base64 of json': (text) => bytesOf(inJson(text).replaceAll('/', '\\/')).toString('base64'),
  'base64 of a query': (text) => bytesOf(encodeURIComponent(text)).toString('base64'),
  base64url: (text) => bytesOf(`ann:${text}`).toString('base64url'),
  'base64 in a url': (text) => encodeURIComponent(bytesOf(text).toString('base64')),
};

/** The names of the encodings in which some bytes or text give a value away. */
export function leaksOf(value, content) {
  const bytes = Buffer.from(content);
  return Object.entries(ENCODINGS).flatMap(([name, encode]) => {
    // The ends of base64 depend on what stands beside the value.
    const text = name.startsWith('base64')
      ? encode(value)
          .replace(/(=|%3D)+$/, '')
          .slice(name === 'base64url' ? 6 : 3, -3)
      : encode(value);
    const wide = Buffer.from(text, 'utf16le');
    const forms = [bytesOf(text), wide, Buffer.from(wide).swap16()];
    return forms.some((form) => bytes.includes(form)) ? [name] : [];
  });
}
