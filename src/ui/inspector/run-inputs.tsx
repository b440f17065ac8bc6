import { own } from '../../flow/json.ts';
import type { RunInput } from '../../workspace/run-inputs.ts';
import { anyCodec, numberCodec, textCodec } from '../controls/codecs.ts';
import { TextBox } from '../controls/text-box.tsx';
import { give, useGiven } from '../runs/given.ts';
import { useFlow, useLinked } from '../shell/context.ts';
import { FilePicker } from './file-picker.tsx';
import { inputsOf } from './problems.ts';

export function RunInputs() {
  const inputs = useLinked(inputsOf);
  return (
    <section className="form">
      <h3>Given to each run</h3>
      {inputs.map((input) => (
        <div className="field" key={`${input.kind} ${input.name}`}>
          <span className="field-label">
            {input.name} {input.kind === 'variables' && <span className="hint">variable</span>}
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
  const value = useGiven(({ values }) => own(values[input.kind], input.name));
  const { type, default: fallback } = input.schema;
  const codec =
    type === 'string'
      ? textCodec
      : type === 'number' || type === 'integer'
        ? numberCodec
        : anyCodec;
  return (
    <TextBox
      label={input.name}
      codec={codec}
      multiline={codec === anyCodec}
      value={value}
      placeholder={codec.format(fallback).slice(0, 200)}
      onChange={(next) => void give(key, input, next)}
    />
  );
}
