import { createHash, randomBytes } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from './support/test.ts';

test.use({ serviceWorkers: 'allow' });

const hashOf = (bytes) => createHash('sha256').update(bytes).digest('hex');

test('a large file is stored in parts, and downloads whole through the service worker', async ({
  app,
  folder,
}) => {
  const bytes = Buffer.alloc(33_000_000, randomBytes(1021));
  const path = join(folder, "Ann's résumé.bin");
  await writeFile(path, bytes);
  await app.readyForOffline();
  await app.open({
    inputSchema: { type: 'object', properties: { file: { format: 'file' } } },
    steps: [],
    output: { $input: 'file' },
  });
  await app.inspector.locator('input[type=file]').setInputFiles(path);
  await expect(app.card('Flow input')).toContainText('résumé.bin');
  await app.run('Succeeded');

  const [download] = await Promise.all([
    app.page.waitForEvent('download'),
    app.button('Download').click(),
  ]);
  expect(download.url()).toContain('/save/');
  expect(download.suggestedFilename()).toBe("Ann's résumé.bin");
  expect(hashOf(await readFile(await download.path()))).toBe(hashOf(bytes));
});
