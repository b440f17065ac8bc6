import { Trash2 } from 'lucide-react';
import { inputSchemaOf, type FieldSchema } from '../../engine/fields.ts';
import type { Step } from '../../flow/definition.ts';
import { isObject, own, withKey, type Json } from '../../flow/json.ts';
import { referenceKind } from '../../flow/references.ts';
import { lookOf } from '../canvas/step-look.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { NameBox } from '../controls/name-box.tsx';
import { Select } from '../controls/select.tsx';
import { useFlow, useLinked } from '../shell/context.ts';
import { select } from '../shell/view.ts';
import { Field } from './field.tsx';
import { Fold } from './fold.tsx';
import { problemsOf, type CardProblem } from './problems.ts';
import { RowsOffer } from './rows-offer.tsx';
import { StepSettings } from './step-settings.tsx';
import { WaitsFor } from './waits-for.tsx';

const SETTINGS: unknown[] = ['when', 'retry', 'timeout', 'onError', 'compensate'];
const inSettings = ({ path }: CardProblem) => SETTINGS.includes(path[0]);
const inField = ({ path }: CardProblem) => path[0] === 'input' && path.length > 1;

export function StepForm({ card, step }: { card: string; step: Step }) {
  const flow = useFlow();
  const problems = useLinked(problemsOf).filter((problem) => problem.card === card);
  const type = flow.catalogue.get(step.component);
  const { Icon, title } = lookOf(step.component);

  // Without a type, or with a reference for all of it, the input is one value and has no fields.
  const input = step.input ?? {};
  const fields = type && isObject(input) && !referenceKind(input) ? input : undefined;
  const declared = Object.entries((type && fields && inputSchemaOf(type).properties) ?? {});
  const strays = Object.keys(fields ?? {}).filter(
    (name) => !declared.some(([known]) => known === name),
  );

  const setInput = (gesture: string, change: (input: Json | undefined) => Json | undefined) =>
    flow.inGesture(`${card} ${gesture}`, () =>
      flow.updateStep(card, (now) => ({ ...now, input: change(now.input) })),
    );

  const fieldFor = ([name, schema]: [string, FieldSchema]) => (
    <Field
      key={name}
      card={card}
      name={name}
      label={schema.title ?? name}
      schema={schema}
      value={fields && own(fields, name)}
      problems={problems.filter((problem) => inField(problem) && problem.path[1] === name)}
      onChange={(value) => setInput(name, (now) => withKey(now, name, value))}
    />
  );
  const advanced = declared.filter(([, schema]) => schema.advanced);

  function remove() {
    flow.removeSteps([card]);
    select();
  }

  return (
    <>
      <header className="inspector-head">
        <span className="card-icon">
          <Icon />
        </span>
        <div className="spacer">
          <NameBox
            label="Step id"
            className="title-box"
            value={step.id}
            objection={(id) => flow.objectionToId(card, id)}
            onCommit={(id) => flow.renameStep(card, id)}
          />
        </div>
        <IconButton icon={Trash2} label="Delete step" onClick={remove} />
      </header>
      <section className="form" data-edits-flow>
        <p className="hint">
          <strong>{title}.</strong> {type?.description}
        </p>
        {problems.map(
          (problem, at) =>
            !inField(problem) &&
            !inSettings(problem) && (
              <p key={at} className="problem">
                {problem.brief}
              </p>
            ),
        )}
        {!type && (
          <Select
            label="Component"
            value={step.component}
            options={[...flow.catalogue.values()].map(({ name, title }) => [
              name,
              `${title} (${name})`,
            ])}
            onChange={(component) => flow.updateStep(card, (now) => ({ ...now, component }))}
          />
        )}
        <RowsOffer card={card} />
        {declared.filter(([, schema]) => !schema.advanced).map(fieldFor)}
        {strays.map((name) => fieldFor([name, {}]))}
        {!fields && (
          <Field
            card={card}
            label="Input"
            schema={{}}
            value={step.input}
            onChange={(value) => setInput('', () => value)}
          />
        )}
      </section>
      {advanced.length > 0 && (
        <Fold title="More options" startOpen={advanced.some(([name]) => fields && name in fields)}>
          {advanced.map(fieldFor)}
        </Fold>
      )}
      <WaitsFor card={card} step={step} />
      <StepSettings card={card} step={step} problems={problems.filter(inSettings)} />
    </>
  );
}
