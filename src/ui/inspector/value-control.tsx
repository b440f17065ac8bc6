import { lazy, Suspense } from 'react';
import { isObject } from '../../flow/json.ts';
import { referenceKind } from '../../flow/references.ts';
import {
  anyCodec,
  fixedTextCodec,
  numberCodec,
  scalarCodec,
  textCodec,
} from '../controls/codecs.ts';
import { Select } from '../controls/select.tsx';
import { TextBox } from '../controls/text-box.tsx';
import { useSnapshot, useFlow } from '../shell/context.ts';
import { ColumnBox } from './column-box.tsx';
import type { ControlProps } from './control-props.ts';
import { ListControl } from './list-control.tsx';
import { PairsControl } from './pairs-control.tsx';

const CodeEditor = lazy(() => import('./code-editor.tsx'));

/** The control that a field's schema calls for. A value that does not fit it is shown as JSON. */
export function ValueControl(control: ControlProps) {
  const { label, schema, value, onChange } = control;
  const { editor, type, placeholder, labels = {} } = schema;
  const box = { label, value, onChange, placeholder };
  const asJson = (
    <TextBox {...box} className="code" codec={anyCodec} multiline placeholder="Text or JSON" />
  );
  const isAbsent = value === undefined;

  if (referenceKind(value)) return asJson;
  if (type === 'array')
    return isAbsent || Array.isArray(value) ? <ListControl {...control} /> : asJson;
  if (type === 'object' && schema.additionalProperties)
    return isAbsent || isObject(value) ? <PairsControl {...control} /> : asJson;
  if (typeof value === 'object' && value !== null) return asJson;

  if (editor === 'code') return <Code {...control} />;
  if (editor === 'column') return <ColumnBox {...control} />;
  if (editor === 'scalar' || editor === 'duration') return <TextBox {...box} codec={scalarCodec} />;
  if (schema.enum) {
    const options = schema.enum
      .map((option) => textCodec.format(option))
      .map((option) => [option, labels[option] ?? option] as const);
    const none = placeholder === undefined ? [] : [['', placeholder] as const];
    return (
      <Select
        label={label}
        value={textCodec.format(value ?? schema.default)}
        options={[...none, ...options]}
        onChange={(next) => onChange(next || undefined)}
      />
    );
  }
  if (type === 'boolean') {
    const options = [
      ['', placeholder ?? 'Not set'],
      ['true', 'Yes'],
      ['false', 'No'],
    ] as const;
    return (
      <Select
        label={label}
        value={textCodec.format(value)}
        options={[...options]}
        onChange={(next) => onChange(scalarCodec.parse(next))}
      />
    );
  }
  if (type === 'integer' || type === 'number') return <TextBox {...box} codec={numberCodec} />;
  return type === 'string' ? <TextBox {...box} codec={fixedTextCodec} /> : asJson;
}

function Code({ card, name = '', label, value, onChange }: ControlProps) {
  const flow = useFlow();
  const text = useSnapshot(() => flow.textAt(card, ['input', name]));
  if (!text)
    return <TextBox className="code" multiline label={label} value={value} onChange={onChange} />;
  return (
    <Suspense fallback={<div className="code-editor" />}>
      <CodeEditor label={label} text={text} />
    </Suspense>
  );
}
