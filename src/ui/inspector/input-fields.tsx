import { inputSchemaOf, isHiddenIn, shapedIn, type FieldSchema } from '../../engine/fields.ts';
import { typesIn } from '../../engine/step-type.ts';
import type { Operation } from '../../flow/definition.ts';
import { isObject, own, withKey, type Json, type Path } from '../../flow/json.ts';
import { referenceKind } from '../../flow/references.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { request } from '../../steps/http/request.ts';
import { GuardedField } from '../secrets/guarded-field.tsx';
import { Field } from './field.tsx';
import { Fold } from './fold.tsx';
import { ProblemLines } from './problem-lines.tsx';
import { problemsAt, type CardProblem } from './problems.ts';
import { RequestForm } from './request-form.tsx';

export interface InputProps {
  card: string;
  /** Where the operation is in its step: nowhere for the step itself. */
  at: Path;
  operation: Operation;
  /** With their paths from the operation's input on. */
  problems: CardProblem[];
  /** Edits under one `gesture` undo as one. */
  onEdit: (gesture: string, change: (input: Json | undefined) => Json | undefined) => void;
}

/** The kinds of step, as the options of a select. */
export const kindsOfStep = (withCalls = true) =>
  typesIn(catalogue).flatMap(({ name, title, calls }) =>
    withCalls || !calls ? [[name, title] as const] : [],
  );

/** Without a type, or with a reference for all of it, an input is one value and has no fields. */
function fieldsOf({ component, input = {} }: Operation) {
  const type = catalogue.get(component);
  const declared = type && inputSchemaOf(type).properties;
  if (!declared || !isObject(input) || referenceKind(input)) return undefined;
  const strays = Object.keys(input).filter((name) => !Object.hasOwn(declared, name));
  const schemas: [string, FieldSchema][] = [
    // What has a value stays in sight, even where it has no use.
    ...Object.entries(declared).filter(
      ([name, schema]) => name in input || !isHiddenIn(input, inputSchemaOf(type), schema),
    ),
    ...strays.map((name): [string, FieldSchema] => [name, {}]),
  ];
  return schemas.map(([name, schema]) => ({
    name,
    value: own(input, name),
    schema:
      name === type.calls?.field ? { ...schema, editor: 'flow' as const } : shapedIn(input, schema),
  }));
}

function Fields({
  advanced,
  card,
  at,
  operation,
  problems,
  onEdit,
}: InputProps & { advanced: boolean }) {
  const use = catalogue.get(operation.component)?.secrets;
  return fieldsOf(operation)
    ?.filter(({ schema }) => (schema.advanced ?? false) === advanced)
    .map(({ name, schema, value }) => {
      const key = `${operation.component} ${name} ${schema.editor ?? ''}`;
      const field = {
        card,
        path: [...at, 'input', name],
        label: schema.title ?? name,
        schema,
        value,
        problems: problemsAt(problems, name),
        onChange: (next: Json | undefined) => onEdit(name, (now) => withKey(now, name, next)),
      };
      return use?.fields.includes(name) ? (
        <GuardedField key={key} {...field} name={name} use={use} input={operation.input} />
      ) : (
        <Field key={key} {...field} />
      );
    });
}

/** The form that a kind of step declares, without what it folds away. */
export function InputFields(props: InputProps) {
  const { card, operation, problems, onEdit } = props;
  if (!fieldsOf(operation)) {
    return (
      <Field
        card={card}
        label="Input"
        schema={{}}
        value={operation.input}
        problems={problems}
        onChange={(value) => onEdit('', () => value)}
      />
    );
  }
  const fields = <Fields {...props} advanced={false} />;
  return (
    <>
      <ProblemLines problems={problems.filter(({ path }) => path.length === 0)} />
      {operation.component === request.name ? (
        <RequestForm key={card} {...props}>
          {fields}
        </RequestForm>
      ) : (
        fields
      )}
    </>
  );
}

export function MoreOptions(props: InputProps) {
  const advanced = fieldsOf(props.operation)?.filter(({ schema }) => schema.advanced) ?? [];
  return (
    advanced.length > 0 && (
      <Fold title="More options" startOpen={advanced.some(({ value }) => value !== undefined)}>
        <Fields {...props} advanced />
      </Fold>
    )
  );
}
