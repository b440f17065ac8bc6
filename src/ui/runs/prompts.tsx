import { create } from 'zustand';
import type { RunState } from '../../engine/run-state.ts';
import { useFlow } from '../shell/context.ts';
import { alikeOf, AllAtOnce } from './all-at-once.tsx';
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
          row={(at) => <NeedRow state={state} need={needs[at] ?? need} />}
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

function NeedRow({ state, need }: { state: RunState; need: Need }) {
  const place = placeOfNeed(state, need);
  const item = passesTo(state, need.frame).findLast(({ parent }) => state.task(parent)?.body?.loop);
  const text = need.kind === 'doubt' ? `${need.step} is in doubt` : need.message.slice(0, 200);
  return (
    <span className="truncate" title={`${place}: ${text}`}>
      {item && <span className="hint">#{item.index + 1} </span>}
      {text}
    </span>
  );
}
