import { CornerLeftUp, History, Split } from 'lucide-react';
import type { VariantChoice } from '../../engine/journal.ts';
import type { RunState } from '../../engine/run-state.ts';
import { counted } from '../../tables/wording.ts';
import { useLoaded } from '../controls/use-loaded.ts';
import { runClient } from '../device.ts';
import { needyBelow, useActivity } from './activity.ts';
import { RunLink } from './run-link.tsx';
import { isOnCanvas } from './runs.ts';
import { formatTime } from './status.tsx';

/** A link that names the run by its flow, or else by its time. */
export function LinkToRun({ id, by }: { id: string; by: 'name' | 'time' }) {
  const { value: run } = useLoaded(id, async () => (await runClient.journal.find(id))?.summary);
  const name = run && (by === 'name' ? run.name : `the run of ${formatTime(run.startedAt)}`);
  return <RunLink id={id}>{name ?? 'another run'}</RunLink>;
}

export function NeedyChildren({ id }: { id: string }) {
  const [first, ...others] = needyBelow(id, useActivity());
  return (
    first && (
      <div className="banner" data-tone="waiting">
        <p>
          The child run <RunLink id={first.id}>{first.name}</RunLink> needs you
          {others.length > 0 && `, as well as ${counted(others.length, 'other')}`}.
        </p>
      </div>
    )
  );
}

export function VariantFact({ name, reason }: VariantChoice) {
  return (
    <li>
      <Split />
      <span>
        Variant <strong>{name}</strong>. {reason}
      </span>
    </li>
  );
}

/** Where a run comes from, and which way it took. Nothing for a plain run. */
export function RunFacts({ state }: { state: RunState }) {
  const { name, parent, from, variant } = state.header;
  const isAway = !isOnCanvas(state);
  if (!isAway && !parent && from?.run === undefined && !variant) return null;
  return (
    <ul className="facts" aria-label="About this run" tabIndex={0}>
      {(parent ?? isAway) && (
        <li>
          <CornerLeftUp />
          <span>
            {isAway ? <strong>{name}</strong> : 'This'}
            {parent ? (
              <>
                {' '}
                is a child run of <LinkToRun id={parent.run} by="name" />
                {parent.step !== undefined && `, started by ${parent.step}`}.
              </>
            ) : (
              ' is not a flow of this workspace, so the cards do not show it.'
            )}
          </span>
        </li>
      )}
      {from?.run !== undefined && (
        <li>
          <History />
          <span>
            Goes on from <LinkToRun id={from.run} by="time" />
            {from.step !== undefined && `, anew from ${from.step}`}.
          </span>
        </li>
      )}
      {variant && <VariantFact {...variant} />}
    </ul>
  );
}
