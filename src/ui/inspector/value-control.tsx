import { lazy, Suspense } from 'react';
import { isObject } from '../../flow/json.ts';
import { referenceKind } from '../../flow/references.ts';
import {
  anyCodec,
  durationCodec,
  fixedTextCodec,
  integerCodec,
  numberCodec,
  scalarCodec,
  textCodec,
} from '../controls/codecs.ts';
import { Combo } from '../controls/combo.tsx';
import { NameBox } from '../controls/name-box.tsx';
import { Select } from '../controls/select.tsx';
import { TextBox } from '../controls/text-box.tsx';
import { useSnapshot, useFlow } from '../shell/context.ts';
import { ColumnBox } from './column-box.tsx';
import type { ControlProps } from './control-props.ts';
import { FlowControl } from './flow-control.tsx';
import { GroupControl } from './group-control.tsx';
import { ListControl } from './list-control.tsx';
import { PairsControl } from './pairs-control.tsx';

const CodeEditor = lazy(() => import('./code-editor.tsx'));
const TimeZoneBox = lazy(() => import('./time-zone-box.tsx'));

/** The control that a field's schema calls for. A value that does not fit it is shown as JSON. */
export function ValueControl(control: ControlProps) {
  const { label, schema, value, onChange } = control;
  const { editor, type, placeholder, labels = {} } = schema;
  const box = { label, value, onChange, placeholder };
  const asJson = (
    <TextBox
      {...box}
      className="code"
      codec={anyCodec}
      multiline
      placeholder={placeholder ?? 'Text, a number or JSON'}
    />
  );
  const isAbsent = value === undefined;

  if (editor === 'flow' && (!isObject(value) || '$literal' in value))
    return <FlowControl {...control} />;
  if (referenceKind(value)) return asJson;
  if (editor === 'operand') return <ColumnBox {...control} />;
  if (type === 'array' || schema.wired === 'items')
    return isAbsent || Array.isArray(value) ? <ListControl {...control} /> : asJson;
  if (schema.properties)
    return isAbsent || isObject(value) ? <GroupControl {...control} /> : asJson;
  if (type === 'object' && schema.additionalProperties)
    return isAbsent || isObject(value) ? <PairsControl {...control} /> : asJson;
  if (typeof value === 'object' && value !== null) return asJson;

  if (editor === 'code') return <Code {...control} />;
  if (editor === 'column') return <ColumnBox {...control} />;
  if (editor === 'timezone')
    return (
      <Suspense fallback={<TextBox {...box} />}>
        <TimeZoneBox {...box} />
      </Suspense>
    );
  if (schema.suggestions) {
    const choices = Object.entries(schema.suggestions).map(([each, shown]) => ({
      label: shown,
      current: each === value,
      onSelect: () => onChange(each),
    }));
    return (
      <Combo label={`Choices for ${label}`} groups={[choices]}>
        <TextBox {...box} />
      </Combo>
    );
  }
  if (editor === 'scalar') return <TextBox {...box} codec={scalarCodec} />;
  if (editor === 'duration')
    return (
      <TextBox
        {...box}
        codec={durationCodec}
        placeholder={placeholder ?? 'Such as 30s, 5m, 2h or 1d'}
      />
    );
  if (schema.identifies)
    return (
      <NameBox
        label={label}
        placeholder={placeholder}
        value={textCodec.format(value)}
        onCommit={onChange}
      />
    );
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
    const none = schema.default === undefined ? [['', placeholder ?? 'Not set'] as const] : [];
    return (
      <Select
        label={label}
        value={textCodec.format(value ?? schema.default)}
        options={[...none, ['true', 'Yes'], ['false', 'No']]}
        onChange={(next) => onChange(scalarCodec.parse(next))}
      />
    );
  }
  if (type === 'integer' || type === 'number') {
    const codec = type === 'integer' ? integerCodec : numberCodec;
    return (
      <TextBox {...box} codec={codec} placeholder={placeholder ?? codec.format(schema.default)} />
    );
  }
  return type === 'string' ? <TextBox {...box} codec={fixedTextCodec} /> : asJson;
}

function Code({ card, path = [], label, schema, value, onChange }: ControlProps) {
  const flow = useFlow();
  const text = useSnapshot(() => flow.textAt(card, path));
  if (!text)
    return <TextBox className="code" multiline label={label} value={value} onChange={onChange} />;
  return (
    <Suspense fallback={<div className="code-editor" />}>
      <CodeEditor label={label} text={text} prose={schema.prose} />
    </Suspense>
  );
}
