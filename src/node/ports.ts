import { randomUUID } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Ports } from '../engine/ports.ts';
import { blobsOf } from '../engine/references.ts';
import { messageOf } from '../flow/errors.ts';
import { catalogue } from '../steps/catalogue.ts';
import { DiskChunks } from './disk-chunks.ts';
import { nodePlatform } from './platform.ts';
import { SqliteJournal } from './sqlite-journal.ts';

function openJournal(folder: string): SqliteJournal {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return new SqliteJournal(join(folder, 'millrace.db'));
  } catch (cause) {
    throw new Error(
      `Runs cannot be kept in ${folder}: ${messageOf(cause)}\nChoose another folder with --data.`,
      { cause },
    );
  }
}

/** The engine's ports in Node: everything that lasts is kept under one folder. */
export function openPorts(folder: string): Ports & { close(): void } {
  const journal = openJournal(folder);
  const platform = nodePlatform();
  return {
    catalogue,
    journal,
    blobs: blobsOf(journal, new DiskChunks(join(folder, 'blobs'))),
    ...platform,
    newId: randomUUID,
    random: Math.random,
    sharing: { owners: journal.owners(), pollInterval: 200 },
    close() {
      platform.sandbox.close();
      journal.close();
    },
  };
}
