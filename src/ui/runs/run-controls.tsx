import { Play, Square } from 'lucide-react';
import { runClient } from '../device.ts';
import { useFlow } from '../shell/context.ts';
import { MOD } from '../shell/shortcuts.ts';
import { useImports } from '../workspace/flows.ts';
import { useRuns } from './runs.ts';
import { startRun } from './start-run.ts';

export function RunControls() {
  const flow = useFlow();
  const isImporting = useImports(({ underWay }) => underWay > 0);
  const active = useRuns(({ shown }) =>
    shown && !shown.state.ending ? shown.state.id : undefined,
  );
  return (
    <>
      {active !== undefined && (
        <button
          className="button"
          onClick={() => void runClient.send({ type: 'cancel', id: active })}
        >
          <Square /> Cancel
        </button>
      )}
      <button
        className="button primary"
        title={`${MOD}Enter`}
        disabled={isImporting}
        onClick={() => void startRun(flow)}
      >
        <Play /> Run
      </button>
    </>
  );
}
