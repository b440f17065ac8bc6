import { Select } from '../controls/select.tsx';
import type { AskedField } from './answer-form.ts';
import { Labelled, TextField } from './labelled.tsx';

interface Props {
  field: AskedField;
  typed: string | boolean | undefined;
  fault: string | undefined;
  onChange: (typed: string | boolean) => void;
}

export function AnswerField({
  field: { label, kind, options, required },
  typed,
  fault,
  onChange,
}: Props) {
  if (kind === 'boolean') {
    return (
      <label className="check">
        <input
          type="checkbox"
          checked={typed === true}
          onChange={({ target }) => onChange(target.checked)}
        />
        {label}
      </label>
    );
  }
  const labelling = { label, fault, aside: required ? undefined : 'optional' };
  const value = typeof typed === 'string' ? typed : '';
  if (kind !== 'choice') {
    const type = kind === 'date' ? kind : undefined;
    return <TextField {...labelling} type={type} value={value} onChange={onChange} />;
  }
  const choices = options.map((option) => [option, option] as const);
  return (
    <Labelled {...labelling}>
      {(links) => (
        <Select
          {...links}
          label={label}
          value={value}
          options={required ? choices : [['', 'None'], ...choices]}
          onChange={onChange}
        />
      )}
    </Labelled>
  );
}
