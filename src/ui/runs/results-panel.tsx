import { ChevronDown, ChevronUp, Play } from 'lucide-react';
import { lazy, Suspense } from 'react';
import { Empty } from '../controls/empty.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { Boundary } from '../shell/boundary.tsx';
import { Resizer } from '../shell/resizer.tsx';
import { togglePanel, useLayout } from '../shell/view.ts';
import { useCalls } from '../workspace/trail.ts';
import { ChangedSince } from './changed-since.tsx';
import { RunActions } from './run-actions.tsx';
import { RunList } from './run-list.tsx';
import { RunStatus } from './run-status.tsx';
import { shownId, useRuns } from './runs.ts';

const RunDetail = lazy(() => import('./run-detail.tsx'));

function NoRuns() {
  const [call] = useCalls();
  return call ? (
    <Empty
      icon={Play}
      title={`This flow runs as a part of ${call.name}`}
      text={`Its results are there, under ${call.stepId}. Press Run to try it on its own.`}
    />
  ) : (
    <Empty
      icon={Play}
      title="Press Run to try this flow"
      text="Each step's input and output will show here."
    />
  );
}

export function ResultsPanel() {
  const { results: isOpen, resultsHeight } = useLayout();
  const id = useRuns(shownId);
  return (
    <section
      className="results"
      aria-label="Results"
      style={{ height: isOpen ? resultsHeight : undefined }}
    >
      {isOpen && <Resizer of="resultsHeight" />}
      <div className="results-head">
        <RunStatus />
        {id !== undefined && <ChangedSince />}
        <RunActions />
        <IconButton
          icon={isOpen ? ChevronDown : ChevronUp}
          label="Results panel"
          aria-expanded={isOpen}
          onClick={() => togglePanel('results')}
        />
      </div>
      {isOpen && (
        <div className="results-body">
          {id === undefined ? (
            <NoRuns />
          ) : (
            <>
              <RunList />
              <Boundary key={id}>
                <Suspense>
                  <RunDetail />
                </Suspense>
              </Boundary>
            </>
          )}
        </div>
      )}
    </section>
  );
}
