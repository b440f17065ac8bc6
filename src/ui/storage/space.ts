import { isFileHandle, type FileHandle } from '../../blobs/file.ts';
import { usageOf, type FlowUsage } from '../../library/storage/usage.ts';
import { counted } from '../../tables/wording.ts';
import { database } from '../device.ts';
import { give } from '../runs/given.ts';
import { deleteRuns, describeFreed, storage } from './storage.ts';

/** Something that takes space, in its owner's words. */
export interface Part {
  key: string;
  title: string;
  note: string;
  bytes: number;
  /** `perform` says what came of it. */
  removal?: { label: string; warning: string; perform: () => Promise<string> };
}

function runsPart({ flow, name, runs, bytes }: FlowUsage): Part {
  async function perform() {
    const { items } = await storage.journal.query({ flow, limit: Infinity });
    const ended = items.filter(({ endedAt }) => endedAt !== undefined);
    return ended.length > 0 ? deleteRuns(ended.map(({ id }) => id)) : 'None of its runs has ended.';
  }
  const warning = `This deletes every ended run of "${name}" with its results, and cannot be taken back. The flow stays.`;
  return {
    ...{ key: `runs ${flow}`, title: name, bytes },
    note: `${counted(runs, 'run')}, with files and results`,
    removal: { label: 'Delete history', warning, perform },
  };
}

type Choice = { flow: string; input: string; file: FileHandle };

function filePart([first, ...others]: [Choice, ...Choice[]]): Part {
  const { name, size, blob } = first.file;
  async function perform() {
    for (const { flow, input } of [first, ...others])
      await give(flow, { kind: 'input', name: input }, undefined);
    return (
      describeFreed(await storage.free()) ||
      'Cleared. Its space is freed with the runs that used it.'
    );
  }
  const warning = `No flow will have "${name}" as its input. Runs that used it keep their copy, and your own file is not touched.`;
  return {
    ...{ key: `file ${blob}`, title: name, bytes: size },
    note: `Chosen for ${counted(others.length + 1, 'input')}`,
    removal: { label: 'Clear file', warning, perform },
  };
}

/** Also those of flows in the trash, and of other workspaces. */
async function chosenFiles(): Promise<Part[]> {
  const { store } = (await database.open()).transaction('given');
  const byBlob = new Map<string, [Choice, ...Choice[]]>();
  for (let next = await store.openCursor(); next; next = await next.continue()) {
    for (const [input, file] of Object.entries(next.value.input)) {
      if (!isFileHandle(file)) continue;
      byBlob.set(file.blob, [{ flow: next.key, input, file }, ...(byBlob.get(file.blob) ?? [])]);
    }
  }
  return [...byBlob.values()].map(filePart);
}

const plain = (title: string, note: string, bytes: number): Part => ({
  key: title,
  title,
  note,
  bytes,
});

export async function measureSpace() {
  const { flows, otherBytes, unusedBytes } = await usageOf(storage, Date.now());
  const parts = [
    ...[...flows.map(runsPart), ...(await chosenFiles())].sort((a, b) => b.bytes - a.bytes),
    plain('Unused', 'Nothing refers to it any more', unusedBytes),
    plain('Work in progress', 'And published events', otherBytes),
    plain('Flows', 'With their edits and the trash', await storage.documentBytes()),
  ];
  const total = parts.reduce((sum, { bytes }) => sum + bytes, 0);
  const { usage = total, quota } = await navigator.storage.estimate();
  parts.push(plain('Millrace itself', 'The offline app and its bookkeeping', usage - total));
  return { usage, quota, parts: parts.filter(({ bytes }) => bytes > 0) };
}
