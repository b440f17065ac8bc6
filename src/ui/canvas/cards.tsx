import type { NodeProps, NodeTypes } from '@xyflow/react';
import { LogIn, LogOut, TriangleAlert } from 'lucide-react';
import { memo } from 'react';
import { isFile } from '../../blobs/file.ts';
import { describeResult } from '../../engine/describe.ts';
import { stepsUsed } from '../../flow/references.ts';
import { branchIn } from '../../workspace/branches.ts';
import { nameOf } from '../../workspace/run-inputs.ts';
import { inputsOf, problemsOf } from '../inspector/problems.ts';
import { useGiven, valueOf } from '../runs/given.ts';
import { isOnCanvas, useRuns } from '../runs/runs.ts';
import { LOOKS, StandingLine, StatusIcon, useStandingOfCard } from '../runs/status.tsx';
import { useLinked, useSnapshot } from '../shell/context.ts';
import { useCalls } from '../workspace/trail.ts';
import { Card } from './card.tsx';
import { lookOf, summaryOf, tagsOf } from './step-look.ts';

const useProblem = (key: string) =>
  useLinked((flow) => problemsOf(flow).find(({ card }) => card === key)?.onCard);

function Warning({ text }: { text: string }) {
  return (
    <>
      <TriangleAlert className="status-icon" data-tone="waiting" />
      <span className="truncate" title={text}>
        {text}
      </span>
    </>
  );
}

function StepCard({ id: key }: NodeProps) {
  const step = useSnapshot(({ steps }) => steps.get(key));
  const problem = useProblem(key);
  const standing = useStandingOfCard(key, step);
  const isOnBranch = useSnapshot((snapshot) => branchIn(snapshot, step?.when) !== undefined);
  if (!step) return null;

  const { Icon, title } = lookOf(step.component);
  const summary = summaryOf(step);
  return (
    <Card
      kind="step"
      card={key}
      icon={Icon}
      title={step.id}
      summary={summary || title}
      tone={standing && LOOKS[standing.status].tone}
      tags={tagsOf(step, isOnBranch)}
    >
      {problem ? (
        <Warning text={problem} />
      ) : standing ? (
        <StandingLine {...standing} />
      ) : (
        summary && title
      )}
    </Card>
  );
}

function InputCard({ id }: NodeProps) {
  const inputs = useLinked(inputsOf);
  const given = useGiven((state) => state.values);
  const names = inputs.map((input) => {
    const value = valueOf(input, given);
    return isFile(value) ? value.name : nameOf(input);
  });
  const missing = inputs.find((input) => input.required && valueOf(input, given) === undefined);
  const [call] = useCalls();
  if (call) {
    const summary = call.looped ? 'One item at a time' : names.join(', ');
    return (
      <Card kind="input" card={id} icon={LogIn} title="Input" summary={summary}>
        <span className="truncate">
          from {call.stepId} in {call.name}
        </span>
      </Card>
    );
  }
  return (
    <Card kind="input" card={id} icon={LogIn} title="Input" summary={names.join(', ')}>
      {missing ? (
        <Warning text={missing.isFile ? 'Drop a file here' : `${missing.name} needs a value`} />
      ) : inputs.some((input) => input.isFile) ? (
        'Drop a file to replace it'
      ) : inputs.some((input) => valueOf(input, given) !== undefined) ? (
        'Click to change'
      ) : (
        'Click to fill in'
      )}
    </Card>
  );
}

function OutputCard({ id }: NodeProps) {
  const summary = useSnapshot(({ flow: { output } }) =>
    output === undefined
      ? 'Wire a step to it'
      : [...new Set(stepsUsed(output))].map((step) => `from ${step}`).join(', '),
  );
  const problem = useProblem(id);
  const ending = useRuns(({ shown }) =>
    shown && isOnCanvas(shown.state) ? shown.state.ending : undefined,
  );
  return (
    <Card kind="output" card={id} icon={LogOut} title="Output" summary={summary}>
      {problem ? (
        <Warning text={problem} />
      ) : ending?.status === 'succeeded' ? (
        <>
          <StatusIcon status="succeeded" />
          <span className="truncate">{describeResult(ending.output) || 'No value'}</span>
        </>
      ) : (
        'What a run returns'
      )}
    </Card>
  );
}

const sameCard = (a: NodeProps, b: NodeProps) => a.id === b.id;

/** Each card watches its own step, so React Flow's props, such as the position, never render it. */
export const CARD_TYPES: NodeTypes = {
  step: memo(StepCard, sameCard),
  given: memo(InputCard, sameCard),
  result: memo(OutputCard, sameCard),
};
