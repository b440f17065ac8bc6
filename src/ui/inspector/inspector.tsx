import { Layers, LogOut, Trash2 } from 'lucide-react';
import { lazy, Suspense } from 'react';
import { INPUT_CARD, OUTPUT_CARD } from '../../workspace/flow-reader.ts';
import { Empty } from '../controls/empty.tsx';
import { Boundary } from '../shell/boundary.tsx';
import { useFlow, useSnapshot } from '../shell/context.ts';
import { Resizer } from '../shell/resizer.tsx';
import { select, useLayout, useSelection } from '../shell/view.ts';
import { Heading } from './heading.tsx';

const FlowForm = lazy(async () => ({ default: (await import('./flow-form.tsx')).FlowForm }));
const InputForm = lazy(async () => ({ default: (await import('./flow-form.tsx')).InputForm }));
const StepForm = lazy(() => import('./step-form.tsx'));
const OutputForm = lazy(() => import('./output-form.tsx'));

export function Inspector() {
  const cards = useSelection((selection) => selection.cards);
  const width = useLayout((layout) => layout.inspectorWidth);
  return (
    // `nokey` keeps React Flow from deleting the step when Backspace is pressed on a button here.
    <aside className="inspector nokey" aria-label="Details" style={{ width }}>
      <Resizer of="inspectorWidth" />
      <div className="inspector-body" key={cards.join()}>
        <Boundary>
          <Suspense>
            <Form cards={cards} />
          </Suspense>
        </Boundary>
      </div>
    </aside>
  );
}

function Form({ cards }: { cards: string[] }) {
  const flow = useFlow();
  const steps = useSnapshot((snapshot) => snapshot.steps);
  const chosen = cards.filter((card) => steps.has(card));
  const [card = ''] = chosen.length > 0 ? chosen : cards;
  const step = steps.get(card);

  if (chosen.length > 1) {
    const remove = () => {
      flow.removeSteps(chosen);
      select();
    };
    return (
      <Empty
        icon={Layers}
        title={`${chosen.length} steps selected`}
        text="Drag one to move them all."
      >
        <button className="button" onClick={remove}>
          <Trash2 /> Delete them
        </button>
      </Empty>
    );
  }
  if (step) return <StepForm card={card} step={step} />;
  if (card === INPUT_CARD) return <InputForm />;
  if (card === OUTPUT_CARD)
    return (
      <>
        <Heading icon={LogOut} title="Output" />
        <OutputForm />
      </>
    );
  if (card === '') return <FlowForm />;
  return (
    <Empty
      icon={Trash2}
      title="This step was removed"
      text="Whoever removed it can bring it back, with your edits, by undo or redo."
    />
  );
}
