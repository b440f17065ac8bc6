import type { Step } from '../../flow/definition.ts';
import { withKey, type Json } from '../../flow/json.ts';
import { anyCodec, numberCodec, objectCodec, scalarCodec, type Codec } from '../controls/codecs.ts';
import { Select } from '../controls/select.tsx';
import { TextBox } from '../controls/text-box.tsx';
import { useFlow } from '../shell/context.ts';
import { Field } from './field.tsx';
import { Fold } from './fold.tsx';
import type { CardProblem } from './problems.ts';

const WHEN = {
  description: 'If this is false or null, the step is skipped, and so are those that need it.',
  type: 'boolean',
};

const ON_ERROR = [
  ['fail', 'Fail the run'],
  ['skip', 'Go on with null'],
  ['useDefault', 'Go on with a default value'],
] as const;

interface Props {
  card: string;
  step: Step;
  problems: CardProblem[];
}

/** What any step can be told, whatever its component. */
export function StepSettings({ card, step, problems }: Props) {
  const flow = useFlow();
  const { when, retry, timeout, onError, idempotent, compensate } = step;
  const hasEffects = flow.catalogue.get(step.component)?.effects !== undefined;

  const set = (key: keyof Step, value: Json | undefined) =>
    flow.inGesture(`${card} ${key}`, () =>
      flow.updateStep(card, (now) => ({ ...now, [key]: value })),
    );
  const setRetry = (key: string) => (value: Json | undefined) => {
    const next = withKey(retry, key, value);
    set('retry', Object.keys(next).length > 0 ? next : undefined);
  };

  return (
    <Fold
      title="Run settings"
      startOpen={[when, retry, timeout, onError, idempotent, compensate].some(
        (each) => each !== undefined,
      )}
    >
      <Field
        card={card}
        label="Only when"
        schema={WHEN}
        startAs="$expr"
        value={when}
        onChange={(value) => set('when', value)}
      />
      <div className="row">
        <Setting
          label="Retries"
          codec={numberCodec}
          placeholder={retry ? '3' : '0'}
          value={retry?.maxRetries}
          onChange={setRetry('maxRetries')}
        />
        <Setting
          label="First pause"
          placeholder="1s"
          value={retry?.delay}
          onChange={setRetry('delay')}
        />
        <Setting
          label="Timeout"
          placeholder="None"
          value={timeout}
          onChange={(value) => set('timeout', value)}
        />
      </div>
      {problems.map(({ brief }, at) => (
        <p key={at} className="problem">
          {brief}
        </p>
      ))}
      <label className="field">
        <span className="field-label">If it fails</span>
        <Select
          label="If it fails"
          value={onError?.action ?? 'fail'}
          options={[...ON_ERROR]}
          onChange={(action) => set('onError', action === 'fail' ? undefined : { action })}
        />
      </label>
      {onError?.action === 'useDefault' && (
        <Setting
          label="Default value"
          codec={anyCodec}
          value={onError.defaultValue}
          onChange={(value) => set('onError', withKey(onError, 'defaultValue', value))}
        />
      )}
      {onError?.action === 'fallback' && (
        <Setting
          label="Fallback"
          codec={objectCodec}
          value={onError}
          onChange={(value) => set('onError', value)}
        />
      )}
      {compensate && (
        <Setting
          label="To undo it if the run fails"
          codec={objectCodec}
          value={compensate}
          onChange={(value) => set('compensate', value)}
        />
      )}
      {hasEffects && (
        <label className="check">
          <input
            type="checkbox"
            checked={idempotent === true}
            onChange={({ target }) => set('idempotent', target.checked || undefined)}
          />
          Safe to repeat
          <span className="hint">
            After a crash a POST is sent again without asking you, under the same Idempotency-Key.
          </span>
        </label>
      )}
    </Fold>
  );
}

interface SettingProps {
  label: string;
  value: Json | undefined;
  onChange: (value: Json | undefined) => void;
  codec?: Codec;
  placeholder?: string;
}

function Setting({ codec = scalarCodec, ...box }: SettingProps) {
  return (
    <label className="field spacer">
      <span className="field-label">{box.label}</span>
      <TextBox codec={codec} multiline={codec === anyCodec || codec === objectCodec} {...box} />
    </label>
  );
}
