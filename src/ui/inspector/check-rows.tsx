import { X } from 'lucide-react';
import { OPERATOR_LABELS, type Operator } from '../../flow/conditions.ts';
import type { Step } from '../../flow/definition.ts';
import { dependenciesOf } from '../../flow/graph.ts';
import type { Json, Path } from '../../flow/json.ts';
import { formatPath, parsePath } from '../../flow/path.ts';
import { takesValue, type Check } from '../../workspace/when.ts';
import { scalarCodec, type Codec } from '../controls/codecs.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { Select } from '../controls/select.tsx';
import { TextBox } from '../controls/text-box.tsx';
import { AddRow } from './rows.tsx';

/** About the step that feeds this one, or else the input: it draws no wire that was not there. */
export function blankCheck(step: Step | undefined, sources: Step[]): Check {
  const id = step && dependenciesOf(step).find((each) => sources.some(({ id }) => id === each));
  return { subject: id === undefined ? ['input'] : ['steps', id], operator: 'exists', value: '' };
}

/** `order.lines[0]`. What is not a path, perhaps only so far, is one key. */
const keysCodec: Codec = {
  format: (keys) => formatPath((keys ?? []) as Path),
  parse: (text) =>
    text === ''
      ? []
      : ((parsePath(`$${text.startsWith('[') ? '' : '.'}${text}`) ?? [text]) as Json),
};

interface Props {
  step: Step | undefined;
  /** The steps that it may look at. */
  sources: Step[];
  checks: Check[];
  onChange: (checks: Check[]) => void;
}

/** The conditions of a step's `when`, a row for each. */
export function CheckRows({ step, sources, checks, onChange }: Props) {
  const origins = [
    ['input', 'The input'] as const,
    ['variables', 'A variable'] as const,
    ...sources.map(({ id }) => [`steps ${id}`, `Step ${id}`] as const),
  ];
  return (
    <>
      {checks.map((check, at) => {
        const change = (part: Partial<Check>) => onChange(checks.with(at, { ...check, ...part }));
        const origin = check.subject.slice(0, check.subject[0] === 'steps' ? 2 : 1);
        const keys = check.subject.slice(origin.length);
        const moveTo = (next: string) =>
          change({
            subject: [...(next.startsWith('steps ') ? ['steps', next.slice(6)] : [next]), ...keys],
          });
        return (
          <div
            className="list-row"
            key={at}
            role="group"
            aria-label={`Condition ${at + 1}`}
            data-boxed
          >
            <div className="row-fields">
              <Select
                label="Look at"
                value={origin.join(' ')}
                options={origins}
                onChange={moveTo}
              />
              <TextBox
                label="Field"
                className="code"
                placeholder={origin[0] === 'variables' ? 'Its name' : 'All, or a field'}
                codec={keysCodec}
                value={keys}
                onChange={(next) => change({ subject: [...origin, ...(next as Path)] })}
              />
              <Select
                label="Operator"
                value={check.operator}
                options={Object.entries(OPERATOR_LABELS)}
                onChange={(operator) => change({ operator: operator as Operator })}
              />
              {takesValue(check) && (
                <TextBox
                  label="Value"
                  placeholder="Value"
                  codec={scalarCodec}
                  value={check.value}
                  onChange={(value = '') => change({ value: value as Check['value'] })}
                />
              )}
            </div>
            <IconButton icon={X} label="Remove" onClick={() => onChange(checks.toSpliced(at, 1))} />
          </div>
        );
      })}
      <AddRow to="the conditions" onAdd={() => onChange([...checks, blankCheck(step, sources)])} />
    </>
  );
}
