import { isLazy } from '../../flow/definition.ts';
import { withKey, type Json } from '../../flow/json.ts';
import { code } from '../../steps/code/code.ts';
import { durationCodec, integerCodec, numberCodec, percentCodec } from '../controls/codecs.ts';
import { Select } from '../controls/select.tsx';
import { useSnapshot } from '../shell/context.ts';
import { ConvertOffer } from './convert-offer.tsx';
import { OperationForm } from './operation-form.tsx';
import { ProblemLines } from './problem-lines.tsx';
import { problemsAt } from './problems.ts';
import { FixedField, Labelled, Setting } from './setting.tsx';
import type { SettingsProps } from './step-settings.tsx';

const ACTIONS = [
  ['fail', 'Fail the run'],
  ['skip', 'Go on with null'],
  ['useDefault', 'Go on with a default value'],
  ['fallback', 'Try something else instead'],
] as const;

/** Stepflow's own way to ask for retries. It is shown where a file has it. */
const RETRY_ACTION = ['retry', 'Retry, and then fail the run'] as const;

const onErrorFor = (action: string): Json | undefined =>
  action === 'fail'
    ? undefined
    : action === 'fallback'
      ? { action, component: code.name, input: code.initial ?? {} }
      : { action };

/** Retries, and what happens once they are spent. */
export function FailureSettings({ card, step: { retry, onError }, problems, set }: SettingsProps) {
  const isStepflow = useSnapshot(({ flow }) => isLazy(flow));
  const ofRetry = (key: keyof NonNullable<typeof retry>) => ({
    value: retry?.[key],
    onChange(value: Json | undefined) {
      const next = withKey(retry, key, value);
      set('retry', Object.keys(next).length > 0 ? next : undefined);
    },
  });

  return (
    <>
      <div className="row">
        <Setting
          label="Retries"
          codec={integerCodec}
          placeholder={retry ? '3' : '0'}
          {...ofRetry('maxRetries')}
        />
        <Setting label="First pause" codec={durationCodec} placeholder="1s" {...ofRetry('delay')} />
        <Setting label="Backoff" codec={numberCodec} placeholder="2" {...ofRetry('backoff')} />
      </div>
      {retry && isStepflow && <ConvertOffer lacks="longest pause or jitter" />}
      {retry && !isStepflow && (
        <div className="field">
          <div className="row">
            <Setting
              label="Longest pause"
              codec={durationCodec}
              placeholder="1d"
              {...ofRetry('maxDelay')}
            />
            <Setting label="Jitter" codec={percentCodec} placeholder="0%" {...ofRetry('jitter')} />
          </div>
          <p className="hint">
            Each pause is the last one times the backoff. Jitter takes up to that share off it, at
            random.
          </p>
        </div>
      )}
      <ProblemLines problems={problemsAt(problems, 'retry')} />
      <Labelled label={retry ? 'If it still fails' : 'If it fails'}>
        <Select
          label="If it fails"
          value={onError?.action ?? 'fail'}
          options={[...ACTIONS, ...(onError?.action === 'retry' ? [RETRY_ACTION] : [])]}
          onChange={(action) => set('onError', onErrorFor(action))}
        />
        <ProblemLines
          problems={problemsAt(problems, 'onError').filter(
            ({ path: [key] }) =>
              onError?.action !== 'fallback' || (key !== 'input' && key !== 'component'),
          )}
        />
      </Labelled>
      {onError?.action === 'useDefault' && (
        <FixedField
          label="Default value"
          schema={{}}
          value={onError.defaultValue}
          onChange={(value) => set('onError', withKey(onError, 'defaultValue', value))}
        />
      )}
      {onError?.action === 'fallback' && (
        <OperationForm
          card={card}
          part="onError"
          label="Fall back on"
          hint="Its result stands in for this step's."
          operation={onError}
          problems={problems}
        />
      )}
    </>
  );
}
