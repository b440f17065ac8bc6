import { withKey, type Json } from '../../flow/json.ts';
import { durationCodec } from '../controls/codecs.ts';
import { OperationForm } from './operation-form.tsx';
import { ProblemLines } from './problem-lines.tsx';
import { problemsAt } from './problems.ts';
import { Conditions, Setting } from './setting.tsx';
import type { SettingsProps } from './step-settings.tsx';

const VERDICTS = [
  ['done', 'Done when', "All must hold for the check's result, which then becomes the step's."],
  ['failed', 'Failed when', undefined],
  [
    'absent',
    'Never began when',
    'After a crash, this lets the step start again without asking you.',
  ],
] as const;

export function StatusSettings({ card, step: { status }, problems, set }: SettingsProps) {
  const setKey = (key: string) => (value: Json | undefined) =>
    set('status', withKey(status, key, value));
  return (
    <>
      <OperationForm
        card={card}
        part="status"
        label="Check it with"
        none="Nothing"
        hint="For work that goes on elsewhere: this is asked again and again until that is done. It can use this step's result."
        initial={{ done: [{ operator: 'eq' }] }}
        operation={status}
        problems={problems}
      />
      {status && (
        <>
          <Setting
            label="Check every"
            codec={durationCodec}
            placeholder="1s"
            value={status.every}
            onChange={setKey('every')}
          />
          <ProblemLines problems={problemsAt(problems, 'status', 'every')} />
          {VERDICTS.map(([key, label, hint]) => (
            <Conditions
              key={key}
              label={label}
              hint={hint}
              value={status[key]}
              problems={problemsAt(problems, 'status', key)}
              onChange={setKey(key)}
            />
          ))}
        </>
      )}
    </>
  );
}
