import { ArrowUp, X } from 'lucide-react';
import { isHiddenIn, type FieldSchema } from '../../engine/fields.ts';
import { isObject, own, withKey, type Json } from '../../flow/json.ts';
import { referenceKind } from '../../flow/references.ts';
import { CheckBox } from '../controls/check-box.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { isFreeForm, type ControlProps } from './control-props.ts';
import { Cell } from './field.tsx';
import { AddRow, useRowKeys } from './rows.tsx';
import { ValueControl } from './value-control.tsx';

/** A new row has the first choice for each thing that must be chosen, and nothing else. */
function blank({ properties, required = [], wired }: FieldSchema): Json {
  if (!properties) return wired ? { $step: '' } : '';
  const first = (part?: FieldSchema) =>
    part?.editor === 'table' ? { $step: '' } : (part?.enum?.[0] ?? '');
  return Object.fromEntries(required.map((name) => [name, first(properties[name])]));
}

/** A list of values, columns, conditions or the like: a row for each. */
export function ListControl({ card, label, schema, depth = 0, value, onChange }: ControlProps) {
  const items = Array.isArray(value) ? value : [];
  const itemSchema = schema.items ?? {};
  const keys = useRowKeys(items);
  const moveUp = (at: number) =>
    onChange(items.toSpliced(at - 1, 2, ...items.slice(at - 1, at + 1).reverse()));
  return (
    <div className="rows">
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
            depth={depth + 1}
            value={item}
            onChange={(next) => onChange(items.with(at, next ?? ''))}
          />
          <div className="row-tools">
            <IconButton icon={X} label="Remove" onClick={() => onChange(items.toSpliced(at, 1))} />
            {schema.ordered && items.length > 1 && (
              <IconButton
                icon={ArrowUp}
                label="Move up"
                disabled={at === 0}
                onClick={() => moveUp(at)}
              />
            )}
          </div>
        </div>
      ))}
      <AddRow to={label} onAdd={() => onChange([...items, blank(itemSchema)])} />
    </div>
  );
}

/** Only what is commonly computed has the menu that makes it a reference. */
function Part(control: ControlProps) {
  const { label, schema, value, onChange } = control;
  const isScalar = schema.editor === 'scalar' || schema.editor === 'operand';
  if (schema.computed || isScalar || isFreeForm(schema) || referenceKind(value))
    return <Cell {...control} />;
  if (schema.type !== 'boolean') return <ValueControl {...control} />;
  const usual = schema.default === true;
  return (
    <CheckBox
      label={label}
      checked={(value ?? usual) === true}
      onChange={(on) => onChange(on === usual ? undefined : on)}
    />
  );
}

function placeholderOf(name: string, { enum: options, placeholder, title = name }: FieldSchema) {
  if (options) return undefined;
  return placeholder ? `${title}: ${placeholder.toLowerCase()}` : title;
}

function Row(control: ControlProps) {
  const { card, schema, value, onChange } = control;
  if (!schema.properties || !isObject(value) || referenceKind(value)) {
    return (
      <div className="spacer">
        <Part {...control} schema={{ placeholder: schema.title, ...schema }} />
      </div>
    );
  }
  return (
    <div className="row-fields">
      {Object.entries(schema.properties).map(
        ([name, part]) =>
          !isHiddenIn(value, schema, part) && (
            <div key={name} data-wide={part.computed ?? part.wide}>
              {schema.captioned && <span className="caption">{part.title}</span>}
              <Part
                card={card}
                label={part.title ?? name}
                schema={
                  schema.captioned ? part : { ...part, placeholder: placeholderOf(name, part) }
                }
                value={own(value, name)}
                onChange={(next) => onChange(withKey(value, name, next))}
              />
            </div>
          ),
      )}
    </div>
  );
}
