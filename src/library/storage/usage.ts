import { sizeOf, startMarking } from '../../blobs/collection.ts';
import { idsIn } from '../../blobs/mentions.ts';
import { allRuns, journalText } from '../../engine/references.ts';
import type { Storage } from './free-space.ts';

export interface FlowUsage {
  /** What its runs are listed by. */
  flow: string;
  /** As its newest run has it. */
  name: string;
  runs: number;
  /** Their journals, files and results. */
  bytes: number;
}

/** Bytes that several have in common count once, for the first of these that has them. */
export interface Usage {
  /** Those that were given to flows, or that a program keeps. */
  fileBytes: number;
  /** The largest first. */
  flows: FlowUsage[];
  /** Events, and what steps are writing now. */
  otherBytes: number;
  /** What a collection would free. */
  unusedBytes: number;
}

export async function usageOf({ journal, blobs, others }: Storage, now: number): Promise<Usage> {
  const marking = await startMarking(blobs.parts);
  const held = (await blobs.parts.chunks.holds?.held()) ?? [];
  let counted = 0;
  async function newlyReached() {
    await marking.follow();
    const bytes = marking.reachedSize - counted;
    counted += bytes;
    return bytes;
  }

  await marking.addKept(now);
  for await (const text of others?.(new Set()) ?? []) marking.add(idsIn(text));
  const fileBytes = await newlyReached();

  const flows = new Map<string, FlowUsage>();
  for (const { id, flow, name } of await allRuns(journal)) {
    const usage = flows.get(flow) ?? { flow, name, runs: 0, bytes: 0 };
    flows.set(flow, usage);
    const text = await journalText(journal, id);
    marking.add(idsIn(text));
    usage.runs++;
    usage.bytes += text.length + (await newlyReached());
  }

  const events = (await journal.messages({ after: 0 })).map((each) => JSON.stringify(each));
  for (const text of events) marking.add(idsIn(text));
  marking.addHeld(held);
  return {
    fileBytes,
    flows: [...flows.values()].sort((a, b) => b.bytes - a.bytes),
    otherBytes: events.reduce((sum, { length }) => sum + length, await newlyReached()),
    unusedBytes: sizeOf(marking.unreached.values()),
  };
}
