import type { BlobStore } from '../blobs/store.ts';
import { sourcesOf, valuesOf } from '../flow/graph.ts';
import { parametersUsed, usesWhole } from '../flow/inputs.ts';
import { own, sameJson } from '../flow/json.ts';
import { valueAt } from '../flow/path.ts';
import type { Material } from './drive.ts';
import { refusal } from './given.ts';
import { Precedent } from './precedent.ts';
import { loadRun } from './reading.ts';
import type { StartRequest } from './request.ts';
import { resultOf } from './step-state.ts';
import { load } from './stored.ts';

/**
 * A step that finished with other data than the new run is given can be neither kept, which would
 * be a wrong result, nor run again unasked. Variables are settings, and may differ.
 */
export async function refuseStaleResults(
  { flow, given, lineage }: Material,
  { from }: StartRequest,
  blobs: BlobStore,
): Promise<void> {
  const [earlier] = lineage;
  if (!earlier) return;
  const precedent = Precedent.ofRun(from, lineage, flow);
  const { input } = (await loadRun(blobs, earlier)).given;
  const isOther = !sameJson(input, given.input);
  const differs = (name: string) => !sameJson(valueAt(input, [name]), valueAt(given.input, [name]));
  const results = from?.results ?? {};

  for (const step of flow.steps) {
    if (own(results, step.id) !== undefined || !precedent.keep({ step: step.id })) continue;
    const fields = isOther
      ? valuesOf(step).flatMap(({ value }) => parametersUsed(value, 'input'))
      : [];
    if (isOther && (fields.some(differs) || usesWhole({ steps: [step] }, 'input'))) {
      throw refusal(
        `Step "${step.id}" finished with another input. Start from that step, or keep the input as it was.`,
      );
    }
    for (const source of sourcesOf(step).filter((id) => own(results, id) !== undefined)) {
      const had = resultOf(earlier.steps.get(source));
      if (had && !sameJson(await load(blobs, had), results[source])) {
        throw refusal(
          `Step "${step.id}" finished with another result of "${source}". Start from that step.`,
        );
      }
    }
  }
}
