import { useState } from 'react';
import type { RunState } from '../../engine/run-state.ts';
import { TextField } from './labelled.tsx';
import { reply, type Need } from './needs.ts';
import { Replies } from './replies.tsx';
import { passesTo } from './spot.ts';
import { number } from './standing.ts';

/** The needs that the same step has, in the other items of its loops. */
export function alikeOf(state: RunState, need: Need, needs: Need[]): Need[] {
  const pathOf = ({ kind, role, frame, step }: Need) =>
    JSON.stringify([kind, role, step, passesTo(state, frame).map(({ parent }) => parent.step)]);
  const path = pathOf(need);
  return needs.filter((other) => pathOf(other) === path);
}

export function AllAtOnce({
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
