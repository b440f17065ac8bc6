import { useSession } from '../shell/context.ts';
import { openFlow } from '../workspace/trail.ts';
import type { CardProblem } from './problems.ts';

/** What is wrong with a part of a form. One that lies in a called flow leads there. */
export function ProblemLines({ problems }: { problems: CardProblem[] }) {
  const session = useSession();
  return problems.map(({ brief, inside }, at) => (
    <p key={at} className="problem">
      {brief}{' '}
      {inside && (
        <button className="link" onClick={() => openFlow(session, inside.flow, inside.card)}>
          Go there
        </button>
      )}
    </p>
  ));
}
