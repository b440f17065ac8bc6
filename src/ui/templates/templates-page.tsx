import { ChevronRight } from 'lucide-react';
import { Fragment, useId } from 'react';
import contacts from '../../../examples/clean-contacts.yaml?flow';
import chunks from '../../../examples/document-chunks.yaml?flow';
import claims from '../../../examples/expense-claims.yaml?flow';
import payments from '../../../examples/match-payments.yaml?flow';
import invoices from '../../../examples/overdue-invoices.yaml?flow';
import prices from '../../../examples/price-changes.yaml?flow';
import sales from '../../../examples/sales-report.yaml?flow';
import type { Flow } from '../../flow/definition.ts';
import { addUnpacked } from '../../workspace/bodies.ts';
import { freeFlowName } from '../../workspace/calls.ts';
import { lookOf } from '../canvas/step-look.ts';
import { useOutline, useSession } from '../shell/context.ts';
import { goTo } from '../shell/navigation.ts';
import { Page } from '../shell/page.tsx';

const TEMPLATES = [payments, contacts, sales, prices, chunks, claims, invoices];

export default function TemplatesPage() {
  return (
    <Page intro="Each template does a whole chore on sample files, with no network. Try it as it is, and then give it your own files.">
      <ul className="templates">
        {TEMPLATES.map((flow) => (
          <Template key={flow.name} flow={flow} />
        ))}
      </ul>
    </Page>
  );
}

function Template({ flow }: { flow: Flow }) {
  const { id, workspace } = useSession();
  const { state } = useOutline();
  const heading = useId();
  const { name = '', description, steps } = flow;
  const kinds = [...new Set(steps.map(({ component }) => component))].map(lookOf);
  const add = () =>
    goTo(id, addUnpacked(workspace, { ...flow, name: freeFlowName(workspace, name) }));
  return (
    <li className="page-section" aria-labelledby={heading}>
      <div
        className="template-steps"
        role="img"
        aria-label={kinds.map(({ title }) => title).join(', ')}
      >
        {kinds.map(({ Icon, title }, at) => (
          <Fragment key={title}>
            {at > 0 && <ChevronRight />}
            <span title={title}>
              <Icon />
            </span>
          </Fragment>
        ))}
      </div>
      <h2 id={heading}>{name}</h2>
      <p>{description}</p>
      <button
        className="button"
        aria-describedby={heading}
        disabled={state !== 'ready'}
        onClick={add}
      >
        Use template
      </button>
    </li>
  );
}
