import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { machine } from '../../node/machine.ts';
import { temporaryFolder } from '../../node/testing/folder.ts';
import { loadFile } from './load-file.ts';

function load(path, content, format?) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, path), content);
  return loadFile.run(loadFile.input.parse({ path, format }), { machine, header: { folder } });
}

it.each([
  ['a.JSON', '\ufeff{"id": 9007199254740993}', undefined, 'json', { id: '9007199254740993' }],
  ['a.yml', 'on: no\r\nlist: [1]\r\n', undefined, 'yaml', { on: 'no', list: [1] }],
  ['a.yaml', Buffer.from('\ufeffa: é', 'utf16le'), undefined, 'yaml', { a: 'é' }],
  ['a.csv', 'a,b\r\n', undefined, 'text', 'a,b\r\n'],
  ['a.json', '[1]', 'text', 'text', '[1]'],
  ['a.txt', '[1]', 'json', 'json', [1]],
])('reads %s', async (path, content, asked, format, data) => {
  expect(await load(path, content, asked)).toEqual({
    data,
    metadata: {
      resolved_path: expect.stringMatching(new RegExp(`.${path}$`)),
      size_bytes: Buffer.byteLength(content),
      format,
    },
  });
});

it.each([
  ['a.json', '{"a": }', '"a.json" is not valid JSON'],
  ['a.yaml', 'a: 1\na: 2', 'Line 2 of "a.yaml" is not valid YAML'],
  ['a.txt', Buffer.from('a\ncafé!', 'latin1'), 'Line 2 of "a.txt" is not valid utf-8'],
  ['a.pdf', '%PDF-1.7', 'is a PDF, not text'],
])('says what is wrong with %s', (path, content, message) =>
  expect(load(path, content)).rejects.toThrow(message),
);

it.each([
  [{ header: { folder: '.' } }, 'Run the flow with "millrace run"'],
  [{ machine, header: {} }, 'This run has no folder'],
])('says what to do where it cannot read', (context, message) =>
  expect(loadFile.run({ path: 'a.txt' }, context)).rejects.toThrow(message),
);
