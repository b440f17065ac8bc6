import { randomUUID } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Ports } from '../engine/ports.ts';
import { blobsOf } from '../engine/references.ts';
import { messageOf } from '../flow/errors.ts';
import { catalogue } from '../steps/catalogue.ts';
import { DiskChunks } from './disk-chunks.ts';
import { directFetch } from './fetch.ts';
import { nodePlatform } from './platform.ts';
import { Reserve } from './reserve.ts';
import { SqliteJournal } from './sqlite-journal.ts';

function openJournal(folder: string, reserve: Reserve): SqliteJournal {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return new SqliteJournal(join(folder, 'millrace.db'));
  } catch (cause) {
    // SQLite calls it an I/O error if there is no room for the index of its log.
    if (/disk (I\/O error|is full)/.test(messageOf(cause)) && reserve.spend())
      return openJournal(folder, reserve);
    throw new Error(
      `Runs cannot be kept in ${folder}: ${messageOf(cause)}\nChoose another folder with --data.`,
      { cause },
    );
  }
}

/** The engine's ports in Node: everything that lasts is kept under one folder. */
export function openPorts(folder: string): Ports & { close(): void } {
  const reserve = new Reserve(folder);
  const journal = openJournal(folder, reserve);
  reserve.keep();
  const platform = nodePlatform();
  return {
    catalogue,
    journal,
    blobs: blobsOf(journal, new DiskChunks(join(folder, 'blobs'))),
    ...platform,
    fetch: directFetch,
    newId: randomUUID,
    random: Math.random,
    sharing: { owners: journal.owners(), pollInterval: 200 },
    close() {
      platform.sandbox.close();
      journal.close();
      reserve.keep();
    },
  };
}
