import { LogIn, LogOut, TriangleAlert, Workflow, type LucideIcon } from 'lucide-react';
import { OUTPUT_CARD } from '../../workspace/flow-reader.ts';
import { TextBox } from '../controls/text-box.tsx';
import { useFlow, useLinked, useSnapshot } from '../shell/context.ts';
import { select } from '../shell/view.ts';
import { Field } from './field.tsx';
import { inputsOf, problemsOf } from './problems.ts';
import { RunInputs } from './run-inputs.tsx';

function Heading({ icon: Icon, title }: { icon: LucideIcon; title: string }) {
  return (
    <header className="inspector-head">
      <span className="card-icon">
        <Icon />
      </span>
      <h2>{title}</h2>
    </header>
  );
}

export function FlowForm() {
  const flow = useFlow();
  const description = useSnapshot((snapshot) => snapshot.flow.description);
  const problems = useLinked(problemsOf);
  const hasInputs = useLinked((flow) => inputsOf(flow).length > 0);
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
      {hasInputs && <RunInputs />}
      {problems.length > 0 && (
        <section className="form">
          <h3>To mend before a run</h3>
          <ul className="problem-list">
            {problems.map(({ card, message }, at) => (
              <li key={at}>
                <TriangleAlert className="status-icon" data-tone="waiting" />
                <button className="link" onClick={() => card && select(card)}>
                  {message}
                </button>
              </li>
            ))}
          </ul>
        </section>
      )}
      <p className="form hint">
        Click a step to edit it. Drag from the dot on its right to wire it to another.
      </p>
    </>
  );
}

export function InputForm() {
  return (
    <>
      <Heading icon={LogIn} title="Input" />
      <RunInputs />
    </>
  );
}

const OUTPUT = {
  title: 'Output',
  description: 'What a run returns, here and from the command line.',
};

export function OutputForm() {
  const flow = useFlow();
  const output = useSnapshot((snapshot) => snapshot.flow.output);
  const problems = useLinked(problemsOf).filter(({ card }) => card === OUTPUT_CARD);
  return (
    <>
      <Heading icon={LogOut} title="Output" />
      <section className="form" data-edits-flow>
        <Field
          card={OUTPUT_CARD}
          label="Output"
          schema={OUTPUT}
          value={output}
          problems={problems}
          onChange={(next) =>
            flow.inGesture('output', () =>
              flow.updateFields((fields) => ({ ...fields, output: next })),
            )
          }
        />
      </section>
    </>
  );
}
