import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, it } from 'vitest';

const eslint = new ESLint({ overrideConfig: tseslint.configs.disableTypeChecked });

async function complaints(layer, source) {
  const [{ messages }] = await eslint.lintText(source, { filePath: `src/${layer}/inner/file.ts` });
  return messages.map(({ message }) => message);
}

it.each([
  ['engine', "import '../../ui/main.tsx';", 'only the layers below it'],
  ['blobs', "void import('../../flow/json.ts');", 'only the layers below it'],
  ['node', "import '../../browser/ports.ts';", 'only the layers below it'],
  ['browser', "import '../../node/ports.ts';", 'cannot use Node'],
  ['tables', "import 'node:fs';", 'cannot use Node'],
  ['workspace', "import 'react';", 'Only ui/ knows about React'],
  ['steps', "void fetch('/');", 'Pass the ability in as a port'],
])('keeps %s/ from %s', async (layer, source, reason) => {
  expect(await complaints(layer, source)).toEqual([expect.stringContaining(reason)]);
});

it('lets a layer import those below it', async () => {
  expect(await complaints('steps', "import '../../engine/fields.ts';")).toEqual([]);
});
