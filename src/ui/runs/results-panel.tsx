import { ChevronDown, ChevronUp, Play } from 'lucide-react';
import type { KeyboardEvent, PointerEvent } from 'react';
import { Empty } from '../controls/empty.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { Boundary } from '../shell/boundary.tsx';
import { togglePanel, useLayout } from '../shell/view.ts';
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
      {isOpen && <Resizer height={resultsHeight} />}
      <div className="results-head">
        <RunStatus />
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

const LOWEST = 140;

function Resizer({ height }: { height: number }) {
  const highest = innerHeight - 160;
  const resize = (to: number) =>
    useLayout.setState({ resultsHeight: Math.max(LOWEST, Math.min(highest, to)) });
  const drag = ({ currentTarget, pointerId, clientY }: PointerEvent) =>
    currentTarget.hasPointerCapture(pointerId) && resize(innerHeight - clientY);
  const nudge = ({ key }: KeyboardEvent) =>
    /^Arrow(Up|Down)$/.test(key) && resize(height + (key === 'ArrowUp' ? 24 : -24));
  return (
    <div
      className="resizer"
      role="separator"
      aria-label="Height of the results"
      aria-valuenow={height}
      aria-valuemin={LOWEST}
      aria-valuemax={highest}
      tabIndex={0}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={drag}
      onKeyDown={nudge}
    />
  );
}
