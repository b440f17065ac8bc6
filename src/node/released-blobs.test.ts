import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it, onTestFinished } from 'vitest';
import { JournalStorageAdapter } from '../library/storage/adapter.ts';
import { testEngine } from '../library/testing/engine.ts';
import { DiskChunks } from './disk-chunks.ts';
import { SQLiteStorageAdapter } from './sqlite-adapter.ts';
import { SqliteJournal } from './sqlite-journal.ts';
import { temporaryFolder } from './testing/folder.ts';

/**
 * One run as a release with version 2 of the tables stored it: from the command line in `data`, and
 * from a program in `program.db`, which also has a file that nothing refers to. Files by their paths.
 */
function restore() {
  const folder = temporaryFolder();
  const files = gunzipSync(readFileSync(new URL('fixtures/sqlite-2.json.gz', import.meta.url)));
  for (const [path, base64] of Object.entries(JSON.parse(files))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), Buffer.from(base64, 'base64'));
  }
  return folder;
}

function dataFolder(folder) {
  const journal = new SqliteJournal(join(folder, 'data/millrace.db'));
  onTestFinished(() => journal.close());
  const chunks = new DiskChunks(join(folder, 'data/blobs'));
  return new JournalStorageAdapter({ journal, chunks, owners: journal.owners() });
}

const programDatabase = (folder) =>
  new SQLiteStorageAdapter({ path: join(folder, 'program.db'), autoCreateTables: false });

const NOTE = 'n'.repeat(995);

it.each([
  ['a data folder', dataFolder, 0],
  ["a program's database", programDatabase, 'Nothing refers to this.'.length],
])(
  'lists what was released in %s, and a collection leaves its run whole',
  async (_, open, unused) => {
    const storage = open(restore());
    const engine = testEngine({ storage });
    expect(await storage.freeSpace()).toMatchObject({ deletedRuns: 0, freedBytes: unused });

    const [{ input, output }] = (await storage.listRuns()).items;
    const textOf = async (file) => Buffer.from(await engine.readFile(file)).toString();
    expect((await textOf(input.file)) === `name,note\n${`Ann,${NOTE}\n`.repeat(1100)}`).toBe(true);
    expect((await textOf(output.file)) === `{"name":"Ann","note":"${NOTE}"}\n`.repeat(1100)).toBe(
      true,
    );
    let rows = 0;
    for await (const { note } of engine.readRows(output.table)) rows += Number(note === NOTE);
    expect([rows, output.long.text.length]).toEqual([1100, 25_000]);
    expect(await engine.blobs.json(output.id)).toEqual({ kept: 'by its id alone' });

    const sizes = (await engine.blobs.list()).blobs.map(({ size }) => size).sort((a, b) => b - a);
    expect([sizes.length, ...sizes.slice(0, 2)]).toEqual([9, output.file.size, input.file.size]);
    expect(await storage.freeSpace({ maxRuns: 0 })).toMatchObject({ deletedRuns: 1, keptBytes: 0 });
  },
);
