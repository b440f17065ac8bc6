import { useState } from 'react';
import { sameJson, type Json } from '../../flow/json.ts';
import { branchIn, freeBranch, onBranch } from '../../workspace/branches.ts';
import type { FlowSnapshot } from '../../workspace/flow-reader.ts';
import { checksIn, whenOf } from '../../workspace/when.ts';
import { possibleSources } from '../../workspace/wiring.ts';
import { Select } from '../controls/select.tsx';
import { useSnapshot } from '../shell/context.ts';
import { blankCheck, CheckRows } from './check-rows.tsx';
import { Cell } from './field.tsx';
import { ProblemLines } from './problem-lines.tsx';
import type { CardProblem } from './problems.ts';

const KINDS = {
  always: 'Always',
  branch: 'A switch chooses a branch',
  conditions: 'Conditions hold',
  other: 'An expression is true',
};
type Kind = keyof typeof KINDS;

function kindOf(snapshot: FlowSnapshot, when: Json | undefined): Kind {
  if (when === undefined) return 'always';
  return branchIn(snapshot, when) ? 'branch' : checksIn(when) ? 'conditions' : 'other';
}

interface Props {
  card: string;
  value: Json | undefined;
  problems: CardProblem[];
  onChange: (value: Json | undefined) => void;
}

/** A step's `when`. As with a field's mode, what is being typed never turns into another kind. */
export function WhenField({ card, value, problems, onChange }: Props) {
  const snapshot = useSnapshot((whole) => whole);
  const { flow, steps, names, branches } = snapshot;
  const [last, setLast] = useState({ kind: kindOf(snapshot, value), value });
  const kind = sameJson(value, last.value) ? last.kind : kindOf(snapshot, value);
  const sources = possibleSources(steps.get(card), flow.steps);
  const switches = sources.flatMap(({ id }) => (branches.has(names.keyOf(id) ?? '') ? id : []));
  const branch = branchIn(snapshot, value);

  function change(next: Json | undefined, asKind = kind) {
    setLast({ kind: asKind, value: next });
    onChange(next);
  }
  const onSwitch = (id = '') => onBranch(id, freeBranch(snapshot, names.keyOf(id) ?? '') ?? '');
  function choose(next: Kind) {
    const checks = checksIn(value) ?? [blankCheck(steps.get(card), sources)];
    const values = {
      always: undefined,
      branch: onSwitch(switches.at(-1)),
      conditions: whenOf(checks),
      other: value,
    };
    change(values[next], next);
  }

  return (
    <div className="field" role="group" aria-label="Only when field">
      <span className="field-label">Only when</span>
      <Select
        label="Only when"
        value={kind}
        options={Object.entries(KINDS).filter(
          ([each]) => each !== 'branch' || kind === each || switches.length > 0,
        )}
        onChange={(next) => choose(next as Kind)}
      />
      {kind === 'branch' && branch && (
        <div className="row">
          <Select
            label="Switch"
            value={names.idOf(branch.card)}
            options={switches.map((id) => [id, id])}
            onChange={(id) => change(onSwitch(id))}
          />
          <Select
            label="Branch to be on"
            value={branch.name}
            options={(branches.get(branch.card) ?? []).map((name) => [name, name])}
            onChange={(name) => change(onBranch(names.idOf(branch.card), name))}
          />
        </div>
      )}
      {kind === 'conditions' && (
        <CheckRows
          step={steps.get(card)}
          sources={sources}
          checks={checksIn(value) ?? []}
          onChange={(checks) => change(whenOf(checks), checks.length > 0 ? kind : 'always')}
        />
      )}
      {kind === 'other' && (
        <Cell
          card={card}
          label="Only when"
          schema={{ type: 'boolean' }}
          startAs="$expr"
          value={value}
          onChange={change}
        />
      )}
      <ProblemLines problems={problems} />
      {kind !== 'always' && (
        <p className="hint">Otherwise it is skipped, and so are the steps that need it.</p>
      )}
    </div>
  );
}
