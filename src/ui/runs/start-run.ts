import type { GivenRecord } from '../../browser/database.ts';
import { runIdFor } from '../../engine/keys.ts';
import type { StartRequest } from '../../engine/request.ts';
import { secretsNeeded } from '../../flow/secret-needs.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { callsTo, linkedFlow } from '../../workspace/calls.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { INPUT_CARD } from '../../workspace/flow-reader.ts';
import { givenValues, type RunInput } from '../../workspace/run-inputs.ts';
import { runClient } from '../device.ts';
import { firstMisfit } from '../inspector/misfits.ts';
import { inputsOf, problemsOf } from '../inspector/problems.ts';
import { dismiss, notify } from '../shell/notices.ts';
import { inspect, select, useSelection } from '../shell/view.ts';
import { START_TOPIC as topic } from './activity.ts';
import { givenTo, valueOf } from './given.ts';
import { pickRun, useRuns } from './runs.ts';
import { readOptions, startOptionsOf } from './start-options.ts';

/** Whether the flow can run as it is now. If not, leads the user to what stands in the way. */
export function isReady(edited: FlowDocument): boolean {
  const { flow } = edited.snapshot;
  const [problem] = problemsOf(edited);
  // Such text is not in the flow, so the run would use something other than what the form shows.
  const unsaved = document.querySelector<HTMLElement>(
    ':is(input, textarea)[aria-invalid="true"]:not(.results *, .sheet *)',
  );
  if (unsaved) {
    unsaved.focus();
    notify(`Mend what is typed in ${unsaved.ariaLabel ?? 'the form'} first.`, { topic });
  } else if (flow.steps.length === 0 && flow.output === undefined) {
    notify('Add a step first.', { topic });
  } else if (problem) {
    inspect(...(problem.card ? [problem.card] : []));
    notify(`This must be mended first. ${problem.full}`, { topic });
  } else return true;
  return false;
}

/** The part of a request that is the flow as it is now. */
export function asItIs(edited: FlowDocument) {
  const { key: flowKey, snapshot } = edited;
  const stepIds = Object.fromEntries([...snapshot.steps].map(([card, step]) => [card, step.id]));
  return { ...linkedFlow(edited), flowKey, metadata: { stepIds } };
}

async function hasSecrets(request: StartRequest): Promise<boolean> {
  const { flow } = request;
  if (!flow || secretsNeeded(flow, catalogue).length === 0) return true;
  return (await import('../secrets/needs.ts')).askForSecrets({ ...request, flow }, topic);
}

/** Shows a run as starting while its request is made. Without a request, nothing starts. */
export async function launch(prepare: (id: string) => Promise<StartRequest | undefined>) {
  let starting: string = crypto.randomUUID();
  const isStillShown = () => useRuns.getState().starting === starting;
  dismiss(topic);
  // At once, so that the last run's ending is never taken for this one's.
  useRuns.setState({ starting, picked: undefined });
  let sent = false;
  try {
    const prepared = await prepare(starting);
    if (!prepared || !(await hasSecrets(prepared))) return;
    const { id, ...request } = prepared;
    if (isStillShown()) useRuns.setState({ starting: (starting = id) });
    await runClient.send({ type: 'start', id, request });
    sent = true;
    // With the input selected, the results panel would show that in place of the output.
    if (useSelection.getState().cards.includes(INPUT_CARD)) select();
  } finally {
    if (!sent && isStillShown()) useRuns.setState({ starting: undefined });
  }
}

const isUndeclared = ({ schema }: RunInput) => Object.keys(schema).length === 0;

function whatIsMissing(edited: FlowDocument, inputs: RunInput[], given: GivenRecord) {
  const isUnset = (input: RunInput) => valueOf(input, given) === undefined;
  const fields = inputs.filter(({ kind }) => kind === 'input');
  const [call] = callsTo(edited);
  // A template makes a blank of what is missing, so a loop's body would send its request anyway.
  if (call && fields.some(isUndeclared) && fields.every(isUnset))
    return `This flow gets its input from "${call.stepId}" in "${call.name}". Run that flow, or give values here to try this one on its own.`;
  const missing = inputs.find((each) => each.required && isUnset(each));
  return (
    missing && `${missing.isFile ? 'Choose a file' : 'Give a value'} for "${missing.name}" first.`
  );
}

/** Starts a run of the flow as it is now, with the start options that are set for it. */
export async function startRun(edited: FlowDocument): Promise<void> {
  const { key, options, faults } = readOptions(startOptionsOf(edited.key));
  const [fault] = Object.values(faults);
  if (fault) notify(`Mend the start options first. ${fault}`, { topic });
  if (fault || !isReady(edited)) return;
  const [flow, inputs] = [asItIs(edited), inputsOf(edited)];

  await launch(async (fresh) => {
    const id = key === undefined ? fresh : await runIdFor(edited.key, key);
    if (key !== undefined && (await runClient.journal.find(id))) {
      if (useRuns.getState().flow === edited.key) pickRun(id);
      notify(`The key "${key}" has been used, so nothing new started. Its run is shown.`, {
        topic,
      });
      return undefined;
    }
    const given = await givenTo(edited.key);
    const missing = whatIsMissing(edited, inputs, given);
    const obstacle = missing ?? (await firstMisfit(flow.flow, inputs, given));
    if (obstacle === undefined) return { id, ...flow, ...givenValues(inputs, given), ...options };
    inspect(INPUT_CARD);
    notify(obstacle, { topic, tone: missing ? undefined : 'error' });
    return undefined;
  });
}
