import { X } from 'lucide-react';
import type { FieldSchema } from '../../engine/fields.ts';
import { isObject, own, withKey, type Json } from '../../flow/json.ts';
import { referenceKind } from '../../flow/references.ts';
import { IconButton } from '../controls/icon-button.tsx';
import type { ControlProps } from './control-props.ts';
import { Cell } from './field.tsx';
import { AddRow, useRowKeys } from './rows.tsx';
import { ValueControl } from './value-control.tsx';

/** A new row has the first choice for each thing that must be chosen, and nothing else. */
function blank({ properties, required = [] }: FieldSchema): Json {
  if (!properties) return '';
  return Object.fromEntries(required.map((name) => [name, properties[name]?.enum?.[0] ?? '']));
}

/** A list of columns, conditions or aggregates: a row for each. */
export function ListControl({ card, label, schema, value, onChange }: ControlProps) {
  const items = Array.isArray(value) ? value : [];
  const itemSchema = schema.items ?? {};
  const keys = useRowKeys(items);
  return (
    <>
      {items.map((item, at) => (
        <div
          className="list-row"
          key={keys[at]}
          role="group"
          aria-label={`${label} ${at + 1}`}
          data-boxed={itemSchema.properties !== undefined}
        >
          <Row
            card={card}
            label={itemSchema.title ?? label}
            schema={itemSchema}
            value={item}
            onChange={(next) => onChange(items.with(at, next ?? ''))}
          />
          <IconButton icon={X} label="Remove" onClick={() => onChange(items.toSpliced(at, 1))} />
        </div>
      ))}
      <AddRow to={label} onAdd={() => onChange([...items, blank(itemSchema)])} />
    </>
  );
}

/** Only what is commonly computed has the menu that makes it a reference. */
function Part(control: ControlProps) {
  return control.schema.editor === 'scalar' || referenceKind(control.value) ? (
    <Cell {...control} />
  ) : (
    <ValueControl {...control} />
  );
}

function Row(control: ControlProps) {
  const { card, schema, value, onChange } = control;
  if (!schema.properties || !isObject(value) || referenceKind(value)) {
    return (
      <div className="spacer">
        <Part {...control} />
      </div>
    );
  }
  const isHidden = ({ hiddenWhen }: FieldSchema) =>
    hiddenWhen?.values.some((each) => each === value[hiddenWhen.field]);
  return (
    <div className="row-fields">
      {Object.entries(schema.properties).map(
        ([name, part]) =>
          !isHidden(part) && (
            <Part
              key={name}
              card={card}
              label={part.title ?? name}
              schema={{
                ...part,
                placeholder: part.enum
                  ? undefined
                  : part.placeholder
                    ? `${part.title ?? name}: ${part.placeholder.toLowerCase()}`
                    : part.title,
              }}
              value={own(value, name)}
              onChange={(next) => onChange(withKey(value, name, next))}
            />
          ),
      )}
    </div>
  );
}
