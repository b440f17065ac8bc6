import { own } from '../../flow/json.ts';
import { nameOf, type RunInput } from '../../workspace/run-inputs.ts';
import { give, useGiven } from '../runs/given.ts';
import { useFlow, useLinked, useSnapshot } from '../shell/context.ts';
import { useCalls } from '../workspace/trail.ts';
import { FilePicker } from './file-picker.tsx';
import { schemaOfInput } from './misfits.ts';
import { inputsOf } from './problems.ts';
import { Misfits, TypedBox } from './typed-box.tsx';

const noteOn = ({ kind, required, schema }: RunInput) =>
  [required && schema.default === undefined && 'required', kind === 'variables' && 'variable']
    .filter(Boolean)
    .join(' ');

export function RunInputs() {
  const inputs = useLinked(inputsOf);
  const isCalled = useCalls().length > 0;
  if (inputs.length === 0) return null;
  return (
    <section className="form">
      <h3>{isCalled ? 'To try it on its own' : 'Given to each run'}</h3>
      {inputs.map((input) => (
        <div className="field" key={`${input.kind} ${input.name}`}>
          <span className="field-label">
            {nameOf(input)} <span className="hint">{noteOn(input)}</span>
          </span>
          {input.isFile ? <FilePicker input={input} /> : <GivenBox input={input} />}
          {typeof input.schema.description === 'string' && (
            <p className="hint">{input.schema.description}</p>
          )}
        </div>
      ))}
      <p className="hint">What you give here stays on this device. It is not shared or exported.</p>
    </section>
  );
}

function GivenBox({ input }: { input: RunInput }) {
  const { key } = useFlow();
  const schema = schemaOfInput(
    useSnapshot(({ flow }) => flow),
    input,
  );
  const value = useGiven(({ values }) => own(values[input.kind], input.name));
  return (
    <>
      <TypedBox
        label={nameOf(input)}
        schema={schema}
        value={value}
        onChange={(next) => void give(key, input, next)}
      />
      <Misfits schema={schema} value={value} name="It" />
    </>
  );
}
