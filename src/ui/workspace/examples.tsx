import { BookOpen } from 'lucide-react';
import type { Session } from '../../browser/session.ts';
import { useOutline, useSession } from '../shell/context.ts';
import { goTo } from '../shell/navigation.ts';

const EXAMPLES = [
  { name: 'Overdue invoices', load: () => import('../../../examples/overdue-invoices.yaml?flow') },
  { name: 'Expense claims', load: () => import('../../../examples/expense-claims.yaml?flow') },
];

async function openExample({ id, workspace }: Session, { load }: (typeof EXAMPLES)[number]) {
  const [example, { addUnpacked }] = await Promise.all([
    load(),
    import('../../workspace/bodies.ts'),
  ]);
  goTo(id, addUnpacked(workspace, example.default));
}

/** The examples that the workspace does not have yet. They fold away once it has flows of its own. */
export function Examples() {
  const session = useSession();
  const { flows } = useOutline();
  const absent = EXAMPLES.filter(({ name }) => !flows.some(({ label }) => label === name));
  return (
    absent.length > 0 && (
      <details className="fold" open={flows.length < 2}>
        <summary>Examples</summary>
        <ul>
          {absent.map((example) => (
            <li className="flow-row" key={example.name}>
              <button onClick={() => void openExample(session, example)}>
                <BookOpen />
                <span className="truncate">{example.name}</span>
              </button>
            </li>
          ))}
        </ul>
      </details>
    )
  );
}
