import { resultOf } from '../../engine/step-state.ts';
import type { Step } from '../../flow/definition.ts';
import { stepsUsed } from '../../flow/references.ts';
import { callsTo } from '../../workspace/calls.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { givenValues } from '../../workspace/run-inputs.ts';
import { useLoaded } from '../controls/use-loaded.ts';
import { useGiven, valueOf } from '../runs/given.ts';
import { stepOfCard, useRuns } from '../runs/runs.ts';
import { useFlow, useLinked, useSnapshot } from '../shell/context.ts';
import { previewOf, type Known } from './preview-result.ts';
import { inputsOf, problemsOf } from './problems.ts';

/** The flow's own zone, or else that of the nearest flow that calls it. */
function timeZoneOf(start: FlowDocument): string | undefined {
  const flows = new Map([[start.key, start]]);
  for (const flow of flows.values()) {
    if (flow.snapshot.flow.timezone !== undefined) return flow.snapshot.flow.timezone;
    for (const caller of callsTo(flow).flatMap((call) => flow.workspace.flow(call.flow) ?? []))
      flows.set(caller.key, caller);
  }
  return undefined;
}

/** What a step will give, kept up to date as its form is filled in. */
export default function Preview({ card, step }: { card: string; step: Step }) {
  const flow = useFlow();
  const { names } = useSnapshot((whole) => whole);
  const values = useGiven((given) => given.values);
  const run = useRuns(({ shown }) => shown)?.state;
  const isReady = !useLinked(problemsOf).some(
    (problem) => problem.card === card || problem.path[0] === 'timezone',
  );
  const inputs = inputsOf(flow);
  const withDefaults = (kind: 'input' | 'variables') =>
    Object.fromEntries(
      inputs.flatMap((each) => {
        const value = each.kind === kind ? valueOf(each, values) : undefined;
        return value === undefined ? [] : [[each.name, value]];
      }),
    );
  const known: Known = {
    input: step.input ?? {},
    timeZone: timeZoneOf(flow),
    given: givenValues(inputs, {
      input: withDefaults('input'),
      variables: withDefaults('variables'),
    }),
    results: Object.fromEntries(
      stepsUsed(step.input).map((id) => [id, resultOf(stepOfCard(run, names.keyOf(id) ?? ''))]),
    ),
    lastInput: stepOfCard(run, card)?.main?.input,
  };
  const type = flow.catalogue.get(step.component);
  const { error, latest } = useLoaded(JSON.stringify([isReady, known]), async () =>
    type && isReady ? ((await previewOf(type, known)) ?? null) : undefined,
  );

  return (
    <div className="preview" role="group" aria-label="Preview">
      <div className="field-head">
        <span className="field-label">Preview</span>
        <span className="hint truncate">Flow&apos;s time zone: {known.timeZone ?? 'UTC'}</span>
      </div>
      {!isReady && <p className="hint">It shows once the form is complete.</p>}
      {error && <p className="problem">{error}</p>}
      {latest === null && <p className="hint">It shows once the flow has run up to this step.</p>}
      {latest?.lines.map(({ from, to }, at) => (
        <p key={at}>
          {from !== undefined && <span className="hint">{from} → </span>}
          <strong>{to}</strong>
        </p>
      ))}
      {latest?.lines.length === 0 && <p className="hint">The table has no rows.</p>}
      {latest?.isStale && (
        <p className="hint">Its expressions have their values of the last run.</p>
      )}
    </div>
  );
}
