import { CircleMinus, Hourglass, ScrollText } from 'lucide-react';
import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import { latestTask, resultOf, statusOf, type StepState } from '../../engine/step-state.ts';
import { counted } from '../../tables/wording.ts';
import { Empty } from '../controls/empty.tsx';
import { StoredView } from '../data/stored-view.tsx';
import { LOOKS } from './status.tsx';

interface Props {
  step: StepState | undefined;
  picker: ReactNode;
  /** Whether the step can no longer start in this run. */
  hasEnded: boolean;
}

export function StepDetail({ step, picker, hasEnded }: Props) {
  const main = step?.main;
  const lines = [main, step?.fallback, step?.compensate].flatMap((task) => [
    ...(task?.logs ?? []),
    ...(task?.errors.map(({ message }, at) => `Attempt ${at + 1} failed: ${message}`) ?? []),
  ]);
  const notStarted = hasEnded ? (
    <Empty
      icon={CircleMinus}
      title="This step did not run"
      text={step?.skipped ?? 'Press Run to see its data.'}
    />
  ) : (
    <Empty
      icon={Hourglass}
      title="Not started"
      text={step?.skipped ?? 'It starts when the steps before it have finished.'}
    />
  );

  return (
    <Tabs.Root className="tabs" defaultValue="output">
      <div className="detail-head">
        {picker}
        <Tabs.List aria-label="Step data">
          <Tabs.Trigger value="output">Output</Tabs.Trigger>
          <Tabs.Trigger value="input">Input</Tabs.Trigger>
          <Tabs.Trigger value="log">
            Log{lines.length > 0 && <span className="count">{lines.length}</span>}
          </Tabs.Trigger>
        </Tabs.List>
        {main && main.attempts > 1 && (
          <span className="hint">{counted(main.attempts, 'attempt')}</span>
        )}
      </div>
      <Tabs.Content value="output">
        {step && main ? <Output step={step} /> : notStarted}
      </Tabs.Content>
      <Tabs.Content value="input">
        {main?.input ? (
          <StoredView stored={main.input} />
        ) : step && main ? (
          <Output step={step} />
        ) : (
          notStarted
        )}
      </Tabs.Content>
      <Tabs.Content value="log">
        {lines.length > 0 ? (
          <pre className="text-view" tabIndex={0}>
            {lines.join('\n')}
          </pre>
        ) : (
          <Empty
            icon={ScrollText}
            title="Nothing was logged"
            text="In a Code step, console.log writes here."
          />
        )}
      </Tabs.Content>
    </Tabs.Root>
  );
}

function Output({ step }: { step: StepState }) {
  const result = resultOf(step);
  const task = latestTask(step);
  const error =
    task?.status === 'succeeded' && !step.recovered
      ? undefined
      : (task?.errors.at(-1) ?? step.main?.errors.at(-1));
  const { icon, word } = LOOKS[statusOf(step)];
  const until =
    task && 'until' in task && task.until !== undefined
      ? `Until ${new Date(task.until).toLocaleString()}. You can close the app meanwhile: it goes on when you are back.`
      : undefined;
  return (
    <>
      {error && (
        <div
          className="banner"
          data-tone={task?.status === 'failed' && !step.recovered ? 'bad' : 'waiting'}
        >
          <p>{error.message}</p>
        </div>
      )}
      {result ? (
        <StoredView stored={result} />
      ) : (
        task?.status !== 'failed' && <Empty icon={icon} title={word} text={until} />
      )}
    </>
  );
}
