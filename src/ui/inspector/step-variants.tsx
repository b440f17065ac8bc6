import { variantsOf } from '../../workspace/variants.ts';
import { CheckBox } from '../controls/check-box.tsx';
import { useSnapshot } from '../shell/context.ts';
import { ProblemLines } from './problem-lines.tsx';
import { problemsAt } from './problems.ts';
import type { SettingsProps } from './step-settings.tsx';

/** Which of the flow's variants a step belongs to. A flow without any has nothing to show here. */
export function StepVariants({ step: { variants: chosen }, problems, set }: SettingsProps) {
  const known = variantsOf(useSnapshot(({ flow }) => flow)).map(({ name }) => name);
  if (known.length === 0 && !chosen) return null;
  return (
    <div className="field" role="group" aria-label="Variants">
      <span className="field-label">Variants</span>
      <CheckBox
        label="In every variant"
        checked={!chosen}
        onChange={(all) => set('variants', all ? undefined : [])}
      />
      {chosen &&
        [...new Set([...known, ...chosen])].map((name) => (
          <CheckBox
            key={name}
            label={name}
            checked={chosen.includes(name)}
            onChange={(on) =>
              set('variants', on ? [...chosen, name] : chosen.filter((each) => each !== name))
            }
          />
        ))}
      {chosen?.length === 0 && (
        <p className="problem">It is in no variant, so it is always skipped.</p>
      )}
      <ProblemLines problems={problemsAt(problems, 'variants')} />
    </div>
  );
}
