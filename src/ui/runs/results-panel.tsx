import { ChevronDown, ChevronUp, Play } from 'lucide-react';

import { Empty } from '../controls/empty.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { Boundary } from '../shell/boundary.tsx';
import { Resizer } from '../shell/resizer.tsx';
import { togglePanel, useLayout } from '../shell/view.ts';
import { ChangedSince } from './changed-since.tsx';
import { RunDetail } from './run-detail.tsx';
import { RunList } from './run-list.tsx';
import { RunStatus } from './run-status.tsx';
import { shownId, useRuns } from './runs.ts';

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
            <Empty
              icon={Play}
              title="Press Run to try this flow"
              text="Each step's input and output will show here."
            />
          ) : (
            <>
              <RunList />
              <Boundary key={id}>
                <RunDetail />
              </Boundary>
            </>
          )}
        </div>
      )}
    </section>
  );
}
