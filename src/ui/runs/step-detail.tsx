import { CircleMinus, History, Hourglass, ScrollText } from 'lucide-react';
import { Tabs } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import type { Role, StepId } from '../../engine/journal.ts';
import type { RunState } from '../../engine/run-state.ts';
import type { StepState } from '../../engine/step-state.ts';
import { masked } from '../../flow/masking.ts';
import { counted } from '../../tables/wording.ts';
import { Empty } from '../controls/empty.tsx';
import { Select } from '../controls/select.tsx';
import { StoredView } from '../data/stored-view.tsx';
import { useFlow } from '../shell/context.ts';
import { ItemList } from './item-list.tsx';
import { LogSummary } from './log-summary.tsx';
import { PartList } from './part-list.tsx';
import { LinkToRun } from './run-facts.tsx';
import { goToSpot, type Spot } from './spot.ts';
import { StepNotes, TaskOutput } from './task-output.tsx';
import { useFlowOfFrame } from './version.ts';

const ROLES = [
  ['main', 'Its own work'],
  ['fallback', 'Its fallback'],
  ['compensate', 'Its compensation'],
] as const;

/** The task that a person most likely came for. */
function roleOf({ fallback, compensate }: StepState): Role {
  if (compensate && compensate.status !== 'succeeded') return 'compensate';
  return fallback ? 'fallback' : 'main';
}

interface Props {
  state: RunState;
  spot: Spot & StepId;
  title: ReactNode;
}

export function StepDetail({ state, spot, title }: Props) {
  const flow = useFlow();
  const [chosen, choose] = useState<string>();
  const step = (spot.isNew ? undefined : state.step(spot)) ?? {};
  const role = spot.role && step[spot.role] ? spot.role : roleOf(step);
  const task = step[role];
  const body = task?.body;
  const frozen = useFlowOfFrame(state, spot.frame)?.steps.find(({ id }) => id === spot.step);
  const roles = ROLES.filter(([each]) => step[each]);
  const lines = [
    ...(task?.logs ?? []),
    ...(task?.errors.map(({ message }, at) => `Attempt ${at + 1} failed: ${message}`) ?? []),
  ];
  const wanted = chosen ?? (body?.fanOut && spot.item === undefined ? 'output' : 'inside');
  const tab = wanted === 'inside' && !body ? 'output' : wanted;
  const idle = <Idle state={state} spot={spot} step={step} />;
  const output = task ? <TaskOutput {...{ state, step, task, role }} /> : idle;

  return (
    <Tabs.Root
      className="tabs"
      value={tab}
      onValueChange={(next) => choose(next === 'output' && !body ? undefined : next)}
    >
      <div className="detail-head">
        {title}
        <Tabs.List aria-label="Step data">
          {body && (
            <Tabs.Trigger value="inside">
              {body.fanOut ? 'Passes' : body.loop ? 'Items' : 'Steps'}
            </Tabs.Trigger>
          )}
          <Tabs.Trigger value="output">Output</Tabs.Trigger>
          <Tabs.Trigger value="input">Input</Tabs.Trigger>
          <Tabs.Trigger value="log">
            Log{lines.length > 0 && <span className="count">{lines.length}</span>}
          </Tabs.Trigger>
        </Tabs.List>
        {roles.length > 1 && (
          <Select
            className="input part-picker role-picker"
            label="Part of the step"
            value={role}
            options={roles}
            onChange={(next) => goToSpot(flow, state, { ...spot, role: next as Role })}
          />
        )}
        {task && task.attempts > 1 && (
          <span className="hint truncate">{counted(task.attempts, 'attempt')}</span>
        )}
      </div>
      <Tabs.Content value="inside">
        {body?.loop ? (
          <ItemList key={`${spot.frame} ${spot.step}`} state={state} body={body} item={spot.item} />
        ) : body?.frames[0] ? (
          <PartList state={state} frame={body.frames[0].id} />
        ) : (
          output
        )}
      </Tabs.Content>
      <Tabs.Content value="output">
        <StepNotes state={state} step={step} component={frozen?.component} />
        <LogSummary logs={task?.logs ?? []} isRead={frozen?.component === '/table/read'} />
        {step.reused ? <StoredView stored={step.reused} /> : output}
      </Tabs.Content>
      <Tabs.Content value="input">
        {task?.input ? <StoredView stored={task.input} shown={masked} /> : output}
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

/** For a step that did no work in this run. */
function Idle({ state, spot, step }: { state: RunState; spot: Spot; step: StepState }) {
  const end = state.subFrame(spot.frame)?.end;
  const earlier = state.header.from?.run;
  if (step.reused ?? end?.reused) {
    return (
      <Empty icon={History} title="Kept" text="Its work was done earlier, and not repeated.">
        {earlier !== undefined && (
          <p>
            See <LinkToRun id={earlier} by="time" />.
          </p>
        )}
      </Empty>
    );
  }
  if (spot.isNew || step.skipped !== undefined || (end ?? state.ending)) {
    const text = step.skipped ?? (end ? 'Its item ended before.' : 'Press Run to see its data.');
    return <Empty icon={CircleMinus} title="This step did not run" text={text} />;
  }
  const text = 'It starts when the steps before it have finished.';
  return <Empty icon={Hourglass} title="Not started" text={text} />;
}
