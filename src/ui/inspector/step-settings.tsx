import { isLazy, type Step } from '../../flow/definition.ts';
import type { Json } from '../../flow/json.ts';
import { CheckBox } from '../controls/check-box.tsx';
import { durationCodec } from '../controls/codecs.ts';
import { useFlow, useSnapshot } from '../shell/context.ts';
import { ConvertOffer } from './convert-offer.tsx';
import { FailureSettings } from './failure-settings.tsx';
import { Fold } from './fold.tsx';
import { OperationForm } from './operation-form.tsx';
import { ProblemLines } from './problem-lines.tsx';
import { problemsAt, type CardProblem } from './problems.ts';
import { Setting } from './setting.tsx';
import { StatusSettings } from './status-settings.tsx';
import { StepVariants } from './step-variants.tsx';
import { WhenField } from './when-field.tsx';

/** The keys of a step whose problems are shown here. */
export const SETTINGS = new Set<unknown>([
  'when',
  'variants',
  'timeout',
  'retry',
  'onError',
  'status',
  'compensate',
]);

interface Props {
  card: string;
  step: Step;
  problems: CardProblem[];
}

export interface SettingsProps extends Props {
  set: (key: keyof Step, value: Json | undefined) => void;
}

/** What any step can be told, whatever its component. */
export function StepSettings(props: Props) {
  const { card, step, problems } = props;
  const flow = useFlow();
  const isStepflow = useSnapshot((snapshot) => isLazy(snapshot.flow));
  const { when, variants, retry, timeout, onError, idempotent, status, compensate } = step;
  const hasEffects = flow.catalogue.get(step.component)?.effects !== undefined;
  const isAnySet = (...values: unknown[]) => values.some((each) => each !== undefined);

  const set: SettingsProps['set'] = (key, value) =>
    flow.inGesture(`${card} ${key}`, () =>
      flow.updateStep(card, (now) => ({ ...now, [key]: value })),
    );

  return (
    <>
      <Fold title="Run settings" startOpen={isAnySet(when, variants, timeout, idempotent)}>
        <WhenField
          card={card}
          value={when}
          problems={problemsAt(problems, 'when')}
          onChange={(value) => set('when', value)}
        />
        <StepVariants {...props} set={set} />
        <Setting
          label="Timeout"
          codec={durationCodec}
          placeholder="None, or such as 30s or 5m"
          hint="The longest that one attempt may take."
          value={timeout}
          onChange={(value) => set('timeout', value)}
        />
        <ProblemLines problems={problemsAt(problems, 'timeout')} />
        {hasEffects && (
          <CheckBox
            label="Safe to repeat"
            hint="After a crash it is done again without asking you. A POST is sent under the same Idempotency-Key."
            checked={idempotent === true}
            onChange={(checked) => set('idempotent', checked || undefined)}
          />
        )}
      </Fold>
      <Fold title="Retries and failure" startOpen={isAnySet(retry, onError)}>
        <FailureSettings {...props} set={set} />
      </Fold>
      <Fold title="Status check" startOpen={isAnySet(status)}>
        {isStepflow ? (
          <ConvertOffer lacks="status checks" />
        ) : (
          <StatusSettings {...props} set={set} />
        )}
      </Fold>
      <Fold title="Compensation" startOpen={isAnySet(compensate)}>
        <OperationForm
          card={card}
          part="compensate"
          label="Undo it with"
          none="Nothing"
          hint="If the run fails after this step has finished, this undoes its work. It can use this step's result."
          operation={compensate}
          problems={problems}
        />
      </Fold>
    </>
  );
}
