import { messageOf } from '../../flow/errors.ts';
import type { Json } from '../../flow/json.ts';
import { parseYaml } from '../../flow/yaml.ts';
import { parseExactJson } from '../../tables/exact-json.ts';
import { detectEncoding, HEAD_BYTES } from '../../tables/read/encoding.ts';

export type FileFormat = 'json' | 'yaml' | 'text';

function decode(name: string, bytes: Uint8Array): string {
  const encoding = detectEncoding(name, bytes.subarray(0, HEAD_BYTES)) ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const [good = ''] = new TextDecoder(encoding).decode(bytes).split('\uFFFD', 1);
    const line = good.split('\n').length;
    throw new Error(`Line ${line} of "${name}" is not valid ${encoding}. Save the file as UTF-8.`);
  }
}

export function parseFile(name: string, bytes: Uint8Array, format: FileFormat): Json {
  const text = decode(name, bytes);
  if (format === 'text') return text;
  if (format === 'yaml') {
    const { value, fault } = parseYaml(text.replace(/\r\n?/g, '\n'));
    if (!fault) return value;
    throw new Error(`Line ${fault.line} of "${name}" is not valid YAML: ${fault.cause}`);
  }
  try {
    return parseExactJson(text);
  } catch (cause) {
    throw new Error(`"${name}" is not valid JSON: ${messageOf(cause).replace(/\s+/g, ' ')}`, {
      cause,
    });
  }
}
