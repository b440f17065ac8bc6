import { isFile } from '../../blobs/file.ts';
import type { GivenRecord } from '../../browser/database.ts';
import type { RunState } from '../../engine/run-state.ts';
import { resultOf } from '../../engine/step-state.ts';
import { load, type Stored } from '../../engine/stored.ts';
import { isObject, type Json, type JsonObject } from '../../flow/json.ts';
import { parsePath, valueAt } from '../../flow/path.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { readStep } from '../../steps/table/read.ts';
import { isTableHandle } from '../../tables/handle.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { useLoaded } from '../controls/use-loaded.ts';
import { peekTable } from '../data/peek.ts';
import { blobs } from '../device.ts';
import { useGiven, valueOf } from '../runs/given.ts';
import { stepOfCard, useRuns } from '../runs/runs.ts';
import { useFlow, useSnapshot } from '../shell/context.ts';
import { inputsOf } from './problems.ts';

/** Where a table's columns can be learnt: from the file itself, or from what a step once made. */
type Evidence = { file: Json; options: JsonObject } | { result: Stored; path?: Json };

function evidenceFor(
  card: string,
  flow: FlowDocument,
  given: GivenRecord,
  run?: RunState,
): Evidence | undefined {
  const { snapshot } = flow;
  const inputOf = (key: string) => {
    const input = snapshot.steps.get(key)?.input;
    return isObject(input) ? input : {};
  };

  let key = card;
  let path: Json | undefined;
  // Bounded, since a merge can leave a cycle.
  for (let hops = 0; hops < 100; hops++) {
    const component = snapshot.steps.get(key)?.component ?? '';
    const { items, table = items, file, ...options } = inputOf(key);
    if (component === readStep.name) {
      const input = inputsOf(flow).find(({ name }) => isObject(file) && name === file.$input);
      const source = input ? valueOf(input, given) : file;
      if (isFile(source)) return { file: source, options };
    }
    if (key !== card && !catalogue.get(component)?.keepsColumns) break;
    if (Array.isArray(table)) return { result: { value: table.slice(0, 1) } };
    if (!isObject(table) || typeof table.$step !== 'string') break;
    key = snapshot.names.keyOf(table.$step) ?? '';
    path = table.path;
  }
  const result = resultOf(stepOfCard(run, key));
  return result && { result, path };
}

async function columnsFrom(evidence: Evidence | undefined): Promise<string[]> {
  if (!evidence) return [];
  if ('file' in evidence)
    return isFile(evidence.file) ? (await peekTable(evidence.file, evidence.options)).columns : [];
  const path = typeof evidence.path === 'string' ? parsePath(evidence.path) : [];
  const table = valueAt(await load(blobs, evidence.result), path ?? []);
  if (isTableHandle(table)) return table.columns;
  return Array.isArray(table) && isObject(table[0]) ? Object.keys(table[0]) : [];
}

/** The columns of the table that a step is given, as far as they can be known. */
export function useColumns(card: string): string[] {
  const flow = useFlow();
  useSnapshot((whole) => whole);
  const given = useGiven(({ values }) => values);
  const run = useRuns(({ shown }) => shown)?.state;
  const evidence = evidenceFor(card, flow, given, run);
  return useLoaded(JSON.stringify(evidence), () => columnsFrom(evidence)).value ?? [];
}
