import { ListChecks } from 'lucide-react';
import { describeFailure, describeResult } from '../../engine/describe.ts';
import type { BodyState, SubFrameState } from '../../engine/frame-state.ts';
import type { RunState } from '../../engine/run-state.ts';
import type { Stored } from '../../engine/stored.ts';
import { isObject } from '../../flow/json.ts';
import { Empty } from '../controls/empty.tsx';
import { useFlow } from '../shell/context.ts';
import { notify } from '../shell/notices.ts';
import { PickList } from './pick-list.tsx';
import { goToSpot, spotIn, useTrail } from './spot.ts';
import {
  causeOf,
  number,
  progressOf,
  standingOf,
  undoStandingOf,
  type Standing,
} from './standing.ts';
import { StandingLine } from './status.tsx';

export function passStandingOf(state: RunState, pass: SubFrameState | undefined): Standing {
  if (!pass) return { status: 'queued', text: 'Not started' };
  const { ending, reused, skipped } = pass.end ?? {};
  const undoing = undoStandingOf(pass.steps);
  if (ending?.status === 'failed') {
    const also = undoing ? ` ${undoing.text}` : '';
    const { step, message } = ending.error;
    const cause = step === undefined ? describeFailure(ending.error) : `${step}: ${message}`;
    return { status: 'failed', text: `${causeOf(cause)}${also}` };
  }
  if (undoing) return undoing;
  if (ending?.status === 'cancelled') return { status: 'cancelled', text: 'Cancelled' };
  if (reused) return { status: 'reused', text: 'Kept' };
  if (skipped) return { status: 'skipped', text: 'Skipped' };
  if (ending) return { status: 'succeeded', text: describeResult(ending.output) || 'No value' };
  const { step = '' } = spotIn(pass);
  const busy = pass.steps.get(step);
  if (!busy)
    return state.paused
      ? { status: 'paused', text: 'Paused' }
      : { status: 'running', text: 'Running' };
  const standing = standingOf(state, busy);
  return { ...standing, text: `${step}: ${standing.text}` };
}

/** Enough of an item to know it by: its first few plain values. */
function glimpseOf(input: Stored): string {
  if (!('value' in input)) return describeResult(input);
  const { value } = input;
  const parts = isObject(value) ? Object.values(value) : [value].flat();
  const plain = parts.filter((part) => typeof part !== 'object').slice(0, 5);
  return plain.join(' · ').slice(0, 200) || describeResult(input);
}

/** The passes that the list shows, if it shows only those that failed. */
export function useFailedOnly(body: BodyState | undefined): SubFrameState[] | undefined {
  const onlyFailed = useTrail((trail) => trail.onlyFailed);
  if (!onlyFailed || !body?.failed) return undefined;
  return body.frames.filter((pass): pass is SubFrameState => pass?.end?.ending.status === 'failed');
}

interface Props {
  state: RunState;
  body: BodyState;
  /** The item to bring into sight. */
  item: number | undefined;
}

export function ItemList({ state, body, item }: Props) {
  const flow = useFlow();
  const failed = useFailedOnly(body);
  const total = body.total ?? body.frames.length;
  const open = (index: number) => {
    const pass = body.frames[index];
    if (pass) goToSpot(flow, state, spotIn(pass));
    else notify(`Item ${number(index + 1)} has not started.`, { topic: 'item' });
  };
  const indexAt = (row: number) => failed?.[row]?.index ?? row;
  const start = failed ? failed.findIndex(({ index }) => index === item) : (item ?? -1);
  if (total === 0) return <Empty icon={ListChecks} title="No items" text="Its list was empty." />;

  return (
    <>
      <div className="items-head">
        <span className="spacer">{progressOf(body)}</span>
        {body.failed > 0 && (
          <label className="check">
            <input
              type="checkbox"
              checked={failed !== undefined}
              onChange={({ target }) => useTrail.setState({ onlyFailed: target.checked })}
            />
            Only failed items
          </label>
        )}
        <form action={(data) => open(Number(data.get('item')) - 1)}>
          <input
            className="input"
            name="item"
            type="number"
            aria-label="Go to item"
            placeholder="Go to item"
            required
            min={1}
            max={total}
          />
        </form>
      </div>
      <PickList
        key={String(failed !== undefined)}
        label="Items"
        className="item-list"
        count={failed?.length ?? total}
        start={start < 0 ? undefined : start}
        onPick={(row) => open(indexAt(row))}
        row={(row) => {
          const pass = body.frames[indexAt(row)];
          return (
            <>
              <span className="item-number">#{indexAt(row) + 1}</span>{' '}
              <span className="truncate item-input">{pass?.input && glimpseOf(pass.input)}</span>{' '}
              <StandingLine {...passStandingOf(state, pass)} />
            </>
          );
        }}
      />
    </>
  );
}
