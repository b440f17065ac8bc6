import { OUTPUT_CARD } from '../../workspace/flow-reader.ts';
import { useFlow, useLinked, useSnapshot } from '../shell/context.ts';
import { Field } from './field.tsx';
import { problemsOf } from './problems.ts';

const OUTPUT = { description: 'What a run returns, or what a step that calls this flow gets.' };

export default function OutputForm() {
  const flow = useFlow();
  const output = useSnapshot((snapshot) => snapshot.flow.output);
  const problems = useLinked(problemsOf).filter(({ card }) => card === OUTPUT_CARD);
  return (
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
  );
}
