import { isFile, type FileValue } from '../../blobs/file.ts';
import type { GivenRecord } from '../../browser/database.ts';
import type { RunState } from '../../engine/run-state.ts';
import { resultOf } from '../../engine/step-state.ts';
import { load, type Stored } from '../../engine/stored.ts';
import { isObject, type Json, type JsonObject } from '../../flow/json.ts';
import { parsePath, valueAt } from '../../flow/path.ts';
import { referencesIn } from '../../flow/references.ts';
import { readStep } from '../../steps/table/read.ts';
import { isTableHandle } from '../../tables/handle.ts';
import { columnsAt, keysIn } from '../../workspace/columns.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { useLoaded } from '../controls/use-loaded.ts';
import { peekTable } from '../data/peek.ts';
import { blobs } from '../device.ts';
import { useGiven, valueOf } from '../runs/given.ts';
import { stepOfCard, useRuns } from '../runs/runs.ts';
import { useFlow, useSnapshot } from '../shell/context.ts';
import { inputsOf } from './problems.ts';

/** Where a table's columns can be learnt: from the file itself, or from what a step once made. */
type Source = { file: FileValue; options: JsonObject } | { result: Stored; path: string };

function givenAs(name: Json | undefined, flow: FlowDocument, given: GivenRecord) {
  const input = inputsOf(flow).find((each) => each.name === name);
  return input && valueOf(input, given);
}

function sourceOf(
  key: string,
  path: string,
  flow: FlowDocument,
  given: GivenRecord,
  run?: RunState,
) {
  const { component, input } = flow.snapshot.steps.get(key) ?? {};
  if (component === readStep.name && isObject(input) && path === '') {
    const { file: named, ...options } = input;
    const file = (isObject(named) && givenAs(named.$input, flow, given)) || named;
    const fixed = Object.entries(options).filter(([, value]) => referencesIn(value).length === 0);
    if (isFile(file)) return { file, options: Object.fromEntries(fixed) };
  }
  const result = resultOf(stepOfCard(run, key));
  return result && { result, path };
}

async function columnsFrom(source: Source): Promise<string[]> {
  if ('file' in source) {
    const { file, options } = source;
    // An option that is being typed must not take the suggestions away.
    return (await peekTable(file, options).catch(() => peekTable(file))).columns;
  }
  const table = valueAt(await load(blobs, source.result), parsePath(source.path) ?? []);
  return isTableHandle(table) ? table.columns : keysIn(table);
}

/** Every box of a form asks about the same few sources. */
const learnt = new Map<string, Promise<string[]>>();
const SOURCES_KEPT = 30;

function learn(name: string, source: Source): Promise<string[]> {
  if (learnt.size > SOURCES_KEPT) learnt.clear();
  const columns = learnt.get(name) ?? columnsFrom(source);
  learnt.set(name, columns);
  return columns.catch(() => {
    learnt.delete(name);
    return [];
  });
}

/** The columns of the table in a field of a step, as far as they can be known. */
export function useColumns(card: string, field?: string): string[] {
  const flow = useFlow();
  useSnapshot((whole) => whole);
  const given = useGiven(({ values }) => values);
  const run = useRuns(({ shown }) => shown)?.state;
  const sources = new Map<string, Source>();

  const foretell = (known?: Map<string, string[]>) =>
    columnsAt(flow, card, field, {
      ofInput: (name) => keysIn(givenAs(name, flow, given)),
      ofStep(key, path) {
        const source = sourceOf(key, path, flow, given, run);
        if (!source) return [];
        const name = JSON.stringify(source);
        sources.set(name, source);
        return known?.get(name) ?? [];
      },
    });

  // The first pass only finds out what has to be loaded.
  foretell();
  const { latest } = useLoaded([...sources.keys()].join(), async () => {
    const loading = [...sources].map(
      async ([name, each]) => [name, await learn(name, each)] as const,
    );
    return new Map(await Promise.all(loading));
  });
  return foretell(latest);
}
