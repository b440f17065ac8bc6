import { linkedFlow } from '../../workspace/calls.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { INPUT_CARD } from '../../workspace/flow-reader.ts';
import { givenValues } from '../../workspace/run-inputs.ts';
import { runClient } from '../device.ts';
import { inputsOf, problemsOf } from '../inspector/problems.ts';
import { dismiss, notify } from '../shell/notices.ts';
import { inspect, select, useSelection } from '../shell/view.ts';
import { givenTo, valueOf } from './given.ts';
import { useRuns } from './runs.ts';

const topic = 'start';

/** Starts a run of the flow as it is now, or leads the user to what stands in the way. */
export async function startRun(edited: FlowDocument): Promise<void> {
  const {
    key,
    snapshot: { steps },
  } = edited;
  const { flow, flowKeys } = linkedFlow(edited);
  const inputs = inputsOf(edited);
  const [problem] = problemsOf(edited);
  dismiss(topic);
  // Such text is not in the flow, so the run would use something other than what the form shows.
  const unsaved = document.querySelector<HTMLElement>(
    'input[aria-invalid="true"], textarea[aria-invalid="true"]',
  );
  if (unsaved) {
    unsaved.focus();
    notify(`Mend what is typed in ${unsaved.ariaLabel ?? 'the form'} first.`, { topic });
    return;
  }
  if (flow.steps.length === 0 && flow.output === undefined) {
    notify('Add a step first.', { topic });
    return;
  }
  if (problem) {
    inspect(...(problem.card ? [problem.card] : []));
    notify(`This must be mended first. ${problem.message}`, { topic });
    return;
  }

  const id = crypto.randomUUID();
  // At once, so that the last run's ending is never taken for this one's.
  useRuns.setState({ starting: id, picked: undefined });
  let sent = false;
  try {
    const given = await givenTo(key);
    const missing = inputs.find((each) => each.required && valueOf(each, given) === undefined);
    if (missing) {
      inspect(INPUT_CARD);
      notify(`${missing.isFile ? 'Choose a file' : 'Give a value'} for "${missing.name}" first.`, {
        topic,
      });
      return;
    }
    const stepIds = Object.fromEntries([...steps].map(([card, step]) => [card, step.id]));
    const request = {
      flow,
      flowKey: key,
      flowKeys,
      ...givenValues(inputs, given),
      metadata: { stepIds },
    };
    await runClient.send({ type: 'start', id, request });
    sent = true;
    // With the input selected, the results panel would show that in place of the output.
    if (useSelection.getState().cards.includes(INPUT_CARD)) select();
  } finally {
    if (!sent && useRuns.getState().starting === id) useRuns.setState({ starting: undefined });
  }
}
