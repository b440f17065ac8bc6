import { useState } from 'react';
import { create } from 'zustand';
import type { RunState } from '../../engine/run-state.ts';
import { useFlow } from '../shell/context.ts';
import { TextField } from './labelled.tsx';
import { keyOfNeed, reply, useDrafts, type Need } from './needs.ts';
import { PickList } from './pick-list.tsx';
import { placeOfNeed, Prompt } from './prompt.tsx';
import { DOUBT, Replies } from './replies.tsx';
import { Sheet } from './sheet.tsx';
import { goToSpot, passesTo } from './spot.ts';
import { number } from './standing.ts';
import { TimeLeft } from './status.tsx';

/** The need in hand. Once it is settled, the one that takes its place in the list is. */
const useInHand = create<{ run?: string; key?: string; index: number }>(() => ({ index: 0 }));

interface Props {
  state: RunState;
  needs: Need[];
  /** The need of the shown step, which goes before the one in hand. */
  only: Need | undefined;
  /** One line above another part of the run. */
  compact?: boolean;
}

/** What the run asks of a person, one need at a time. */
export function Prompts({ state, needs, only, compact }: Props) {
  const flow = useFlow();
  const inHand = useInHand();
  const found = needs.findIndex((each) =>
    only ? each === only : keyOfNeed(state, each) === inHand.key,
  );
  const index =
    found >= 0 ? found : inHand.run === state.id ? Math.min(inHand.index, needs.length - 1) : 0;
  const need = needs[index];
  const key = need ? keyOfNeed(state, need) : '';
  const isSent = useDrafts((drafts) => drafts[key]?.isSent);
  if (!need) return null;

  const take = (at: number) =>
    useInHand.setState({ run: state.id, key: keyOfNeed(state, needs[at] ?? need), index: at });
  const position = needs.length > 1 && (
    <span className="hint position">
      {number(index + 1)} of {number(needs.length)}
    </span>
  );

  if (compact) {
    const review = () => {
      take(index);
      goToSpot(flow, state, {});
    };
    return (
      <div className="banner prompt-line" data-tone="waiting">
        <p className={need.kind === 'doubt' ? undefined : 'truncate'}>
          <strong>{placeOfNeed(state, need)}</strong> {need.kind === 'doubt' ? DOUBT : need.message}
        </p>
        {need.kind !== 'doubt' && need.until !== undefined && (
          <span className="hint">
            <TimeLeft until={need.until} />
          </span>
        )}
        {position}
        <button className="button" onClick={review}>
          {need.kind === 'form' ? 'Fill in' : 'Review'}
        </button>
        {need.kind !== 'form' && (
          <Replies
            kind={need.kind}
            disabled={isSent}
            onReply={(said) => void reply(state, [need], said)}
          />
        )}
      </div>
    );
  }

  const alike = only || need.kind === 'form' ? [] : alikeOf(state, need, needs);
  return (
    <>
      {!only && needs.length > 1 && (
        <PickList
          label="Questions"
          className="side-list"
          count={needs.length}
          picked={index}
          onPick={take}
          row={(at) => <span className="truncate">{placeOfNeed(state, needs[at] ?? need)}</span>}
        />
      )}
      <Prompt key={key} state={state} need={need}>
        {position}
        {alike.length > 1 && (
          <Sheet
            title="Answer all at once"
            trigger={
              <button type="button" className="button quiet">
                Answer all…
              </button>
            }
          >
            {(close) => <AllAtOnce state={state} needs={alike} onDone={close} />}
          </Sheet>
        )}
      </Prompt>
    </>
  );
}

/** The needs that the same step has, in the other items of its loops. */
function alikeOf(state: RunState, need: Need, needs: Need[]): Need[] {
  const pathOf = ({ kind, role, frame, step }: Need) =>
    JSON.stringify([kind, role, step, passesTo(state, frame).map(({ parent }) => parent.step)]);
  const path = pathOf(need);
  return needs.filter((other) => pathOf(other) === path);
}

function AllAtOnce({
  state,
  needs,
  onDone,
}: {
  state: RunState;
  needs: Need[];
  onDone: () => void;
}) {
  // Those that arrive while this is open have not been seen, and are left alone.
  const [seen] = useState(needs);
  const [comment, setComment] = useState('');
  const [first] = seen;
  if (!first) return null;
  return (
    <>
      <p>
        This settles <strong>{first.step}</strong> for {number(seen.length)} items, and cannot be
        taken back.
      </p>
      {first.kind !== 'doubt' && (
        <TextField label="Comment for all" aside="optional" value={comment} onChange={setComment} />
      )}
      <div className="row buttons">
        <Replies
          kind={first.kind}
          suffix={`all ${number(seen.length)}`}
          onReply={(said) => {
            onDone();
            void reply(state, seen, said, comment);
          }}
        />
      </div>
    </>
  );
}
