import type { FileValue } from '../../blobs/file.ts';
import { MemoryChunks } from '../../blobs/memory-chunks.ts';
import { BlobStore } from '../../blobs/store.ts';
import { messageOf } from '../../flow/errors.ts';
import type { JsonObject } from '../../flow/json.ts';
import { readRows, type Row } from '../batches.ts';
import { ReadProblem, withFix, type Findings, type Fix } from './findings.ts';
import type { ReadOptions } from './options.ts';
import { readAnyFormat } from './read-table.ts';
import type { Reading } from './store-rows.ts';

export interface Preview {
  findings: Findings;
  /** The first rows, in the order of the findings' columns. */
  rows: Row[];
  /** False if the findings rest on the start of the file, so that a run may find more. */
  isWhole: boolean;
  /** Why a run would fail. The rest then shows what the first of its fixes would give. */
  problem?: { text: string; fixes: Fix[] };
}

const CELLS_SAMPLED = 100_000;
const FIXES_TRIED = 3;

/** Reads the start of a file just as a run would, and stores nothing. */
export async function previewTable(
  file: FileValue,
  options: ReadOptions,
  blobs: BlobStore,
  fixesLeft = FIXES_TRIED,
): Promise<Preview> {
  const findings: Findings = { notes: [] };
  const sample: Reading['sample'] = { cells: CELLS_SAMPLED };
  const target = new BlobStore(new MemoryChunks());
  const unheard = () => undefined;
  const { signal } = new AbortController();
  try {
    const reading = { blobs, signal, log: unheard, progress: unheard, findings, target, sample };
    const table = await readAnyFormat(file, options, reading);
    const rows = await readRows(target, table, 0, table.rowCount);
    return { findings, rows, isWhole: !sample.isCut };
  } catch (error) {
    const problem = {
      text: messageOf(error),
      fixes: error instanceof ReadProblem ? error.fixes : [],
    };
    const [fix] = problem.fixes;
    if (!fix || fixesLeft === 0) return { findings, rows: [], isWhole: false, problem };
    const mended = withFix(options as JsonObject, fix);
    return { ...(await previewTable(file, mended, blobs, fixesLeft - 1)), problem };
  }
}
