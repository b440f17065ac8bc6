import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { SubFrameState } from '../../engine/frame-state.ts';
import type { RunState } from '../../engine/run-state.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { Link } from '../controls/link.tsx';
import { useFlow } from '../shell/context.ts';
import { passStandingOf, useFailedOnly } from './item-list.tsx';
import { goToSpot, passesTo, spotIn, type Spot } from './spot.ts';
import { number } from './standing.ts';
import { StandingLine } from './status.tsx';

interface Props {
  state: RunState;
  pass: SubFrameState;
  spot: Spot;
}

/** The way from the run down to a pass, and across to the items beside it. */
export function Breadcrumbs({ state, pass, spot }: Props) {
  const flow = useFlow();
  const go = (to: Spot) => goToSpot(flow, state, to);
  const body = state.task(pass.parent)?.body;
  const among = useFailedOnly(body) ?? body?.frames ?? [];
  const neighbours = [
    ['Previous item', ChevronLeft, among.findLast((each) => each && each.index < pass.index)],
    ['Next item', ChevronRight, among.find((each) => each && each.index > pass.index)],
  ] as const;
  const latest = body?.frames[pass.index];
  const crumbs = passesTo(state, pass.id).flatMap((each) => {
    const step = { name: each.parent.step, to: { ...each.parent, item: each.index } };
    const item = { name: `Item ${number(each.index + 1)}`, to: { frame: each.id } };
    return state.task(each.parent)?.body?.loop ? [step, item] : [step];
  });

  return (
    <div className="breadcrumbs">
      <nav aria-label="Place in the flow">
        {crumbs.map(({ name, to }, at) => (
          <Link
            key={at}
            className="truncate"
            aria-current={to.frame === pass.id && 'location'}
            onFollow={() => go(to)}
          >
            {name}
          </Link>
        ))}
      </nav>
      <span className="standing spacer">
        <StandingLine {...passStandingOf(state, pass)} />
      </span>
      {latest && latest !== pass && (
        <button className="link" onClick={() => go(spotIn(latest))}>
          Latest attempt
        </button>
      )}
      {pass.earlier && (
        <button className="link" onClick={() => go(spotIn(pass.earlier ?? pass))}>
          Earlier attempt
        </button>
      )}
      {body?.loop &&
        neighbours.map(([label, icon, other]) => (
          <IconButton
            key={label}
            icon={icon}
            label={label}
            disabled={!other}
            onClick={() => go({ ...spot, frame: other?.id })}
          />
        ))}
    </div>
  );
}
