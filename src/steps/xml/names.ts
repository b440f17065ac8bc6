const START = String.raw`A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\u{10000}-\u{effff}`;
const REST = String.raw`\u0300-\u036f${START}\d.\xb7\u203f\u2040\-`;
const NAME = new RegExp(`^(?:([${START}][${REST}]*):)?[${START}][${REST}]*$`, 'u');
const UNFIT = new RegExp(`[^${REST}]|^(?![${START}])(?=[${REST}]|$)`, 'gu');

/** The name for an element or attribute. `prefixes` are those of the namespaces in reach. */
export function checkName(
  key: string,
  subject: string,
  prefixes: readonly string[],
  fix?: boolean,
) {
  const [name, prefix] = NAME.exec(key) ?? [];
  if (name && (!prefix || /^xml(?:ns)?$/.test(prefix) || prefixes.includes(prefix))) return name;
  const fixed = key.replace(UNFIT, '_');
  if (fix) return fixed;
  const fault = prefix
    ? `has a prefix without a namespace. Add a field "@xmlns:${prefix}"`
    : 'is not a valid XML name. Rename it';
  throw new Error(`In ${subject}, "${key}" ${fault}, or set "fixNames" to write it as ${fixed}.`);
}
