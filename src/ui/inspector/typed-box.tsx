import { lazy, Suspense } from 'react';
import { sameJson, type Json, type JsonObject } from '../../flow/json.ts';
import { anyCodec, integerCodec, numberCodec, textCodec, type Codec } from '../controls/codecs.ts';
import { Select } from '../controls/select.tsx';
import { TextBox } from '../controls/text-box.tsx';
import { useLoaded } from '../controls/use-loaded.ts';
import { misfitsOf } from './misfits.ts';

const CODECS = new Map<Json | undefined, Codec>([
  ['string', textCodec],
  ['number', numberCodec],
  ['integer', integerCodec],
]);

const TypedRows = lazy(() => import('./typed-rows.tsx'));

const wordFor = (value: Json) =>
  value === true ? 'Yes' : value === false ? 'No' : textCodec.format(value);

interface Props {
  label: string;
  /** A JSON Schema that the user wrote. */
  schema: JsonObject;
  value: Json | undefined;
  onChange: (value: Json | undefined) => void;
}

/** A box whose value has the type that a schema declares: a number typed in it is a number. */
export function TypedBox({ schema, ...box }: Props) {
  const { type, format, enum: listed, default: fallback } = schema;
  const choices = Array.isArray(listed) ? listed : type === 'boolean' ? [true, false] : undefined;
  if (choices) {
    const { label, value, onChange } = box;
    // One that is no longer on offer stays in sight, beside the reason why it does not fit.
    const isStray = value !== undefined && !choices.some((each) => sameJson(each, value));
    const shown = isStray ? [...choices, value] : choices;
    return (
      <Select
        label={label}
        value={value === undefined ? '' : JSON.stringify(value)}
        options={[
          ['', fallback === undefined ? 'Not set' : `${wordFor(fallback)} (default)`],
          ...new Map(shown.map((each) => [JSON.stringify(each), wordFor(each)])),
        ]}
        onChange={(next) => onChange(next === '' ? undefined : (JSON.parse(next) as Json))}
      />
    );
  }
  if (type === 'array' || type === 'object') {
    return (
      <Suspense>
        <TypedRows key={type} {...box} schema={schema} />
        {fallback !== undefined && box.value === undefined && (
          <p className="hint truncate">By default {JSON.stringify(fallback).slice(0, 200)}</p>
        )}
      </Suspense>
    );
  }
  const codec = CODECS.get(type) ?? anyCodec;
  const placeholder =
    codec.format(fallback).slice(0, 200) || (format === 'date' ? '2030-01-31' : '');
  return (
    <TextBox {...box} codec={codec} multiline={codec === anyCodec} placeholder={placeholder} />
  );
}

/** Why a value does not fit its schema. */
export function Misfits({
  schema,
  value,
  name,
}: {
  schema: JsonObject;
  value: Json | undefined;
  name: string;
}) {
  const { value: now, latest } = useLoaded(JSON.stringify([schema, value]), () =>
    misfitsOf(schema, value, name),
  );
  return (now ?? latest)?.map((text) => (
    <p key={text} className="problem">
      {text}
    </p>
  ));
}
