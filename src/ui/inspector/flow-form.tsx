import { LogIn, TriangleAlert, Workflow } from 'lucide-react';
import { lazy } from 'react';
import { Link } from '../controls/link.tsx';
import { TextBox } from '../controls/text-box.tsx';
import { useFlow, useLinked, useSession, useSnapshot } from '../shell/context.ts';
import { select } from '../shell/view.ts';
import { openFlow, useCalls, useTrail } from '../workspace/trail.ts';
import { Fold } from './fold.tsx';
import { Heading } from './heading.tsx';
import { problemsOf } from './problems.ts';
import { RunInputs } from './run-inputs.tsx';

const DeclaredInputs = lazy(() => import('./declared-inputs.tsx'));
const FlowVariants = lazy(() => import('./flow-variants.tsx'));
const FlowTimeZone = lazy(() => import('./flow-time-zone.tsx'));
const FlowLimits = lazy(() => import('./flow-limits.tsx'));

export function FlowForm() {
  const flow = useFlow();
  const { description, variants, timezone, timeout, concurrency } = useSnapshot(
    (snapshot) => snapshot.flow,
  );
  const problems = useLinked(problemsOf);
  const describe = (text: unknown) =>
    flow.inGesture('description', () =>
      flow.updateFields((fields) => ({
        ...fields,
        description: typeof text === 'string' ? text : undefined,
      })),
    );

  return (
    <>
      <Heading icon={Workflow} title="Flow" />
      <section className="form" data-edits-flow>
        <label className="field">
          <span className="field-label">Description</span>
          <TextBox
            label="Description"
            multiline
            placeholder="What this flow is for"
            value={description}
            onChange={describe}
          />
        </label>
      </section>
      <RunInputs />
      {problems.length > 0 && (
        <section className="form">
          <h3>To mend before a run</h3>
          <ul className="problem-list">
            {problems.map(({ card, full }, at) => (
              <li key={at}>
                <TriangleAlert className="status-icon" data-tone="waiting" />
                {card === undefined ? full : <Link onFollow={() => select(card)}>{full}</Link>}
              </li>
            ))}
          </ul>
        </section>
      )}
      <Declared />
      <Fold title="Variants" startOpen={variants !== undefined}>
        <FlowVariants />
      </Fold>
      <Fold title="Time zone" startOpen={timezone !== undefined}>
        <FlowTimeZone />
      </Fold>
      <Fold title="Limits" startOpen={(timeout ?? concurrency) !== undefined}>
        <FlowLimits />
      </Fold>
      <p className="form hint">
        Click a step to edit it. Drag from the dot on its right to wire it to another.
      </p>
    </>
  );
}

function Declared() {
  return (
    <Fold title="Declared inputs" startOpen={false}>
      <DeclaredInputs />
    </Fold>
  );
}

export function InputForm() {
  const session = useSession();
  const calls = useCalls();
  const { key } = useFlow();
  const { to, fields } = useTrail();
  const isLooped = calls.some(({ looped }) => looped);
  return (
    <>
      <Heading icon={LogIn} title="Input" />
      {calls.length > 0 && (
        <section className="form">
          <p className="hint">
            A step that you add while this card is selected gets the whole{' '}
            {isLooped ? 'item' : 'input'}. For one of its fields, choose{' '}
            <strong>From the input</strong> in a step's form, or write <code>input.name</code> in a
            template or an expression.
            {isLooped && (
              <>
                {' '}
                The variable <code>loopIndex</code> counts the passes from 0.
              </>
            )}
          </p>
          {to === key && fields.length > 0 && (
            <p className="hint">Its fields are {fields.join(', ')}.</p>
          )}
          <div className="field">
            <span className="field-label">Given by</span>
            {calls.map(({ flow, name, card, stepId }, at) => (
              <Link key={at} onFollow={() => openFlow(session, flow, card)}>
                {stepId} in {name}
              </Link>
            ))}
          </div>
        </section>
      )}
      <RunInputs />
      <Declared />
    </>
  );
}
