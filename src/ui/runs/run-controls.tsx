import { ChevronDown, Hand, Play } from 'lucide-react';
import { lazy } from 'react';
import { useFlow } from '../shell/context.ts';
import { MOD } from '../shell/shortcuts.ts';
import { useImports } from '../workspace/flows.ts';
import { useNeedCount } from './activity.ts';
import { Sheet } from './sheet.tsx';
import { number } from './standing.ts';
import { useStartOptions } from './start-options.ts';
import { startRun } from './start-run.ts';

const OptionsForm = lazy(() => import('./options-form.tsx'));
const NeedyRuns = lazy(() => import('./needy-runs.tsx'));

export function RunControls() {
  const flow = useFlow();
  const isImporting = useImports(({ underWay }) => underWay > 0);
  const set = Object.values(useStartOptions(flow.key)).filter((text) => text.trim()).length;
  const options = (
    <button className="button primary" aria-label="Start options" title="Start options">
      {set > 0 && <span className="count">{set}</span>}
      <ChevronDown />
    </button>
  );
  return (
    <>
      <NeedsYou />
      <div className="split-button">
        <button
          className="button primary"
          title={`${MOD}Enter`}
          disabled={isImporting}
          onClick={() => void startRun(flow)}
        >
          <Play /> Run
        </button>
        <Sheet title="Start options" side="bottom" trigger={options}>
          {(close) => <OptionsForm onStart={close} />}
        </Sheet>
      </div>
    </>
  );
}

/** Leads to every run on this device that waits for a person, whichever flow is open. */
function NeedsYou() {
  const count = useNeedCount();
  if (count === 0) return null;
  const trigger = (
    <button className="button needs-you" aria-label={`Needs you: ${number(count)}`}>
      <Hand /> <span className="wide-only">Needs you</span>
      <span className="count">{number(count)}</span>
    </button>
  );
  return (
    <Sheet title="Needs you" side="bottom" trigger={trigger}>
      {(close) => <NeedyRuns onPick={close} />}
    </Sheet>
  );
}
