import { ArrowRight, FolderOutput, Plus, Undo2 } from 'lucide-react';
import { FLOW_FORMAT, type Flow } from '../../flow/definition.ts';
import { isObject, own } from '../../flow/json.ts';
import { counted } from '../../tables/wording.ts';
import { calleeNamed, flowNames, freeFlowName, innerFlow } from '../../workspace/calls.ts';
import { INPUT_CARD } from '../../workspace/flow-reader.ts';
import { inputFieldsOf } from '../../workspace/run-inputs.ts';
import { lookOf, summaryOf } from '../canvas/step-look.ts';
import { Select } from '../controls/select.tsx';
import { useFlow, useOutline, useSession, useSnapshot } from '../shell/context.ts';
import { openFlow, useTrail } from '../workspace/trail.ts';
import { useColumns } from './columns.ts';
import type { ControlProps } from './control-props.ts';

const STEPS_SHOWN = 8;

/** The flow that a loop or a call runs: one of the workspace, or one that its file brought along. */
export function FlowControl({ card, label, schema, value, onChange }: ControlProps) {
  const session = useSession();
  const document = useFlow();
  const { workspace } = document;
  const { flow, steps } = useSnapshot((whole) => whole);
  const fields = useColumns(card);
  useOutline();

  const given = isObject(value) ? value.$literal : value;
  const name = typeof given === 'string' ? given : '';
  const held = own(flow.flows ?? {}, name);
  const { calls } = document.catalogue.get(steps.get(card)?.component ?? '') ?? {};
  const isStandalone = held === undefined && calls?.standalone;
  const written = innerFlow(held ?? given, isStandalone ? undefined : flow);
  const callee = name === '' || held !== undefined ? undefined : calleeNamed(workspace, name);
  const called =
    written ?? (callee?.is === 'found' ? workspace.flow(callee.key)?.snapshot.flow : undefined);
  const takes = called ? inputFieldsOf(called).map((field) => field.name) : [];
  const others = flowNames(workspace).filter((each) => each !== flow.name || each === name);
  const names = new Set([...Object.keys(flow.flows ?? {}), ...others]);
  const suggested = `${steps.get(card)?.id ?? 'step'} ${schema.looped ? 'body' : 'flow'}`;

  function open(key: string, select?: string) {
    useTrail.setState({ from: document.key, to: key, fields });
    openFlow(session, key, select);
  }

  function create() {
    const fresh = freeFlowName(workspace, suggested, [...names]);
    // Even an empty schema gives it an Input card, from which to wire its first step.
    const key = workspace.addFlow({
      millrace: FLOW_FORMAT,
      name: fresh,
      inputSchema: {},
      steps: [],
    });
    onChange(fresh);
    open(key, INPUT_CARD);
  }

  async function move(body: Flow) {
    const { moveOut } = await import('../../workspace/bodies.ts');
    document.together(() => onChange(moveOut(document, name || body, suggested)));
  }

  return (
    <>
      <Select
        label={label}
        value={isObject(given) ? 'Written out in this step' : name}
        options={[...names].map((each) => [each, each])}
        onChange={onChange}
      />
      {written && <Summary flow={written} />}
      {takes.length > 0 && <p className="hint">It takes an input with {takes.join(', ')}.</p>}
      <div className="row">
        {callee?.is === 'found' && (
          <button className="button" onClick={() => open(callee.key)}>
            <ArrowRight /> Open
          </button>
        )}
        {callee?.is === 'trashed' && (
          <button className="button" onClick={() => workspace.restore(callee.key)}>
            <Undo2 /> Restore
          </button>
        )}
        {written ? (
          <button className="button" onClick={() => void move(written)}>
            <FolderOutput /> Move to its own flow
          </button>
        ) : (
          <button className="button" aria-label="New flow for this step" onClick={create}>
            <Plus /> New flow
          </button>
        )}
      </div>
      {written && <p className="hint">It is kept inside this flow. Move it to edit its steps.</p>}
    </>
  );
}

function Summary({ flow: { steps } }: { flow: Flow }) {
  return (
    <ul className="flow-summary" aria-label="Its steps">
      {steps.slice(0, STEPS_SHOWN).map((step, at) => {
        const { Icon, title } = lookOf(step.component);
        return (
          <li key={at}>
            <Icon />
            <strong className="truncate">{step.id}</strong>
            <span className="hint truncate spacer">{summaryOf(step) || title}</span>
          </li>
        );
      })}
      {steps.length === 0 && <li className="hint">No steps</li>}
      {steps.length > STEPS_SHOWN && (
        <li className="hint">and {counted(steps.length - STEPS_SHOWN, 'more step')}</li>
      )}
    </ul>
  );
}
