import type { RunState } from '../../engine/run-state.ts';
import { INPUT_CARD, OUTPUT_CARD } from '../../workspace/flow-reader.ts';
import { Select } from '../controls/select.tsx';
import { useFlow } from '../shell/context.ts';
import { select } from '../shell/view.ts';
import { Breadcrumbs } from './breadcrumbs.tsx';
import { InputOf, OutputOf } from './ends.tsx';
import { FailureBanners } from './failure-banners.tsx';
import { needsOf } from './needs.ts';
import { PartList } from './part-list.tsx';
import { Prompts } from './prompts.tsx';
import { NeedyChildren, RunFacts, VariantFact } from './run-facts.tsx';
import { isOnCanvas, useRuns } from './runs.ts';
import { goToSpot, useSpot, type Spot } from './spot.ts';
import { StepDetail } from './step-detail.tsx';
import { useVersion } from './version.ts';

/** The shown run, as seen from the selected card. With none selected, its result. */
export default function RunDetail() {
  const state = useRuns((runs) => runs.shown)?.state;
  return state && <Detail state={state} />;
}

function Detail({ state }: { state: RunState }) {
  const spot = useSpot(state);
  const { frame, step, isInput } = spot;
  const pass = state.subFrame(frame);
  const hasCards = !pass && isOnCanvas(state);
  const needs = needsOf(state);
  const asker = needs.find((need) => need.frame === frame && need.step === step);
  // There is no output to show in its place, for a question's step or for a run that asks.
  const isAsking = asker ? asker.kind !== 'doubt' : needs.length > 0 && !pass && !step && !isInput;
  const title = hasCards ? (
    <Picker state={state} spot={spot} />
  ) : (
    <strong className="part-name truncate">{step ?? (isInput ? 'Input' : 'Output')}</strong>
  );

  return (
    <div className="run-detail">
      {!pass && <RunFacts state={state} />}
      {!isAsking && <Prompts state={state} needs={needs} only={asker} compact />}
      <NeedyChildren id={state.id} />
      <FailureBanners state={state} spot={spot} />
      {pass && <Breadcrumbs state={state} pass={pass} spot={spot} />}
      {pass?.variant && (
        <ul className="facts" tabIndex={0}>
          <VariantFact {...pass.variant} />
        </ul>
      )}
      <div className="beside">
        {!hasCards && (
          <PartList state={state} frame={frame} shown={spot} isAside={isAsking && !asker} />
        )}
        {isAsking ? (
          <Prompts state={state} needs={needs} only={asker} />
        ) : step === undefined ? (
          <div className="tabs">
            <div className="detail-head">{title}</div>
            {isInput ? (
              <InputOf state={state} pass={pass} />
            ) : (
              <OutputOf state={state} pass={pass} />
            )}
          </div>
        ) : (
          <StepDetail state={state} spot={{ ...spot, step }} title={title} />
        )}
      </div>
    </div>
  );
}

const STEP = 'step ';

/** Steps deleted since the run are listed too: this is the only way to their data. */
function Picker({ state, spot: { step, isInput } }: { state: RunState; spot: Spot }) {
  const flow = useFlow();
  const ids = useVersion(state.header.version)?.steps.map(({ id }) => id) ?? [];
  const all = step === undefined || ids.includes(step) ? ids : [...ids, step];
  return (
    <Select
      className="input part-picker"
      label="Show"
      value={step === undefined ? (isInput ? INPUT_CARD : OUTPUT_CARD) : STEP + step}
      options={[
        [OUTPUT_CARD, 'Flow output'],
        [INPUT_CARD, 'Flow input'],
        ...all.map((id) => [STEP + id, id] as const),
      ]}
      onChange={(part) => {
        if (part.startsWith(STEP)) goToSpot(flow, state, { step: part.slice(STEP.length) });
        else {
          goToSpot(flow, state, { isInput: part === INPUT_CARD });
          select(part);
        }
      }}
    />
  );
}
