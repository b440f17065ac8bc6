import { isHiddenIn, type FieldSchema } from '../../engine/fields.ts';
import { isObject, own, withKey, type Json } from '../../flow/json.ts';
import type { ControlProps } from './control-props.ts';
import { Field } from './field.tsx';
import { Fold } from './fold.tsx';
import { ValueControl } from './value-control.tsx';

/**
 * An object with fields of its own, such as a request's paging. If the first of them is a choice,
 * that says which of the others there are, and choosing none leaves the whole object out.
 */
export function GroupControl({ card, path, label, schema, value, onChange }: ControlProps) {
  const object = isObject(value) ? value : {};
  const fields = Object.entries(schema.properties ?? {});
  const [kindName, kind] = fields[0]?.[1].enum ? fields[0] : [];
  const shown = fields.filter(
    ([name, field]) => name !== kindName && !isHiddenIn(object, schema, field),
  );

  function choose(name: string, choice: Json | undefined) {
    const next = withKey(object, name, choice);
    const stale = fields.filter(([, field]) => isHiddenIn(next, schema, field));
    const kept = stale.reduce((rest, [key]) => withKey(rest, key, undefined), next);
    onChange(choice === undefined ? undefined : kept);
  }

  function change(name: string, part: Json | undefined) {
    const next = withKey(object, name, part);
    onChange(Object.keys(next).length > 0 ? next : undefined);
  }

  const fieldFor = ([name, field]: [string, FieldSchema]) => (
    <Field
      key={name}
      card={card}
      path={path && [...path, name]}
      label={field.title ?? name}
      schema={field}
      value={own(object, name)}
      onChange={(next) => change(name, next)}
    />
  );
  const advanced = shown.filter(([, field]) => field.advanced);
  return (
    <>
      {kindName !== undefined && kind && (
        <ValueControl
          card={card}
          label={label}
          schema={kind}
          value={own(object, kindName)}
          onChange={(next) => choose(kindName, next)}
        />
      )}
      {(!kind || value !== undefined) && (
        <div className="subform">
          {shown.filter(([, field]) => !field.advanced).map(fieldFor)}
          {advanced.length > 0 && (
            <Fold title="Details" startOpen={advanced.some(([name]) => name in object)}>
              {advanced.map(fieldFor)}
            </Fold>
          )}
        </div>
      )}
    </>
  );
}
