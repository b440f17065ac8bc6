import { Trash2 } from 'lucide-react';
import { lazy, Suspense } from 'react';
import type { Step } from '../../flow/definition.ts';
import { editStep } from '../../workspace/branches.ts';
import { lookOf } from '../canvas/step-look.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { NameBox } from '../controls/name-box.tsx';
import { Select } from '../controls/select.tsx';
import { useFlow, useLinked } from '../shell/context.ts';
import { select } from '../shell/view.ts';
import { InputFields, kindsOfStep, MoreOptions, type InputProps } from './input-fields.tsx';
import { ProblemLines } from './problem-lines.tsx';
import { problemsAt, problemsOf } from './problems.ts';
import { RowsOffer } from './rows-offer.tsx';
import { SETTINGS, StepSettings } from './step-settings.tsx';
import { WaitsFor } from './waits-for.tsx';

const DetectedPanel = lazy(() => import('./detected/panel.tsx'));
const Preview = lazy(() => import('./preview.tsx'));

export default function StepForm({ card, step }: { card: string; step: Step }) {
  const flow = useFlow();
  const problems = useLinked(problemsOf).filter((problem) => problem.card === card);
  const type = flow.catalogue.get(step.component);
  const { Icon, title } = lookOf(step.component);
  const input: InputProps = {
    card,
    at: [],
    operation: step,
    problems: problemsAt(problems, 'input'),
    onEdit: (gesture, change) =>
      flow.inGesture(`${card} ${gesture}`, () =>
        editStep(flow, card, (now) => ({ ...now, input: change(now.input) })),
      ),
  };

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
          <strong>{title}.</strong> {type?.description.replaceAll('`', '')}
        </p>
        <ProblemLines
          problems={problems.filter(({ path: [part] }) => part !== 'input' && !SETTINGS.has(part))}
        />
        {!type && (
          <Select
            label="Component"
            value={step.component}
            options={kindsOfStep().map(([name, title]) => [name, `${title} (${name})`])}
            onChange={(component) => flow.updateStep(card, (now) => ({ ...now, component }))}
          />
        )}
        <RowsOffer card={card} />
        <InputFields {...input} />
        <Suspense>{step.component === '/table/read' && <DetectedPanel {...input} />}</Suspense>
        <Suspense>{type?.previewed && <Preview key={card} card={card} step={step} />}</Suspense>
      </section>
      <MoreOptions {...input} />
      <WaitsFor card={card} step={step} />
      <StepSettings card={card} step={step} problems={problems} />
    </>
  );
}
