import { ReactFlowProvider } from '@xyflow/react';
import { lazy, Suspense, useLayoutEffect } from 'react';
import { Canvas } from '../canvas/canvas.tsx';
import { Inspector } from '../inspector/inspector.tsx';
import { namesSecrets } from '../inspector/problems.ts';
import { followGiven } from '../runs/given.ts';
import { ResultsPanel } from '../runs/results-panel.tsx';
import { RunControls } from '../runs/run-controls.tsx';
import { followRuns } from '../runs/runs.ts';
import { FlowName } from '../workspace/flow-name.tsx';
import { arriveAt } from '../workspace/trail.ts';
import { Boundary } from './boundary.tsx';
import { useFlow, useLinked, useSession } from './context.ts';
import { useShortcuts } from './shortcuts.ts';
import { TopBar } from './top-bar.tsx';
import { select, useLayout } from './view.ts';

const FlowSecrets = lazy(() => import('../secrets/flow-secrets.tsx'));

/** Everything about the open flow. It is mounted anew for each. */
export function Editor({ isTrashed }: { isTrashed: boolean }) {
  const { workspace } = useSession();
  const flow = useFlow();
  const hasSecrets = useLinked(namesSecrets);
  const showInspector = useLayout((layout) => layout.inspector);
  useLayoutEffect(() => followRuns(flow.key), [flow]);
  useLayoutEffect(() => followGiven(flow.key), [flow]);
  useLayoutEffect(() => {
    select(...arriveAt(flow.key));
    return () => select();
  }, [flow]);
  useShortcuts();

  return (
    <>
      <TopBar flow={flow} title={<FlowName />}>
        <RunControls />
      </TopBar>
      {isTrashed && (
        <div className="banner" data-tone="waiting">
          <p>This flow is in the trash.</p>
          <button className="button" onClick={() => workspace.restore(flow.key)}>
            Restore it
          </button>
        </div>
      )}
      <div className="editor">
        <div className="stage">
          <Suspense>{hasSecrets && <FlowSecrets />}</Suspense>
          <Boundary>
            <ReactFlowProvider>
              <Canvas />
            </ReactFlowProvider>
          </Boundary>
          <ResultsPanel />
        </div>
        {showInspector && <Inspector />}
      </div>
    </>
  );
}
