import { X } from 'lucide-react';
import { isLazy, type Variant } from '../../flow/definition.ts';
import type { Json } from '../../flow/json.ts';
import { counted } from '../../tables/wording.ts';
import {
  addVariant,
  removeVariant,
  renameVariant,
  updateVariant,
  variantsOf,
} from '../../workspace/variants.ts';
import { numberCodec } from '../controls/codecs.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { NameBox } from '../controls/name-box.tsx';
import { useFlow, useLinked, useSnapshot } from '../shell/context.ts';
import { ConvertOffer } from './convert-offer.tsx';
import { ProblemLines } from './problem-lines.tsx';
import { flowProblemsAt, problemsOf } from './problems.ts';
import { AddRow, useRowKeys } from './rows.tsx';
import { Conditions, FixedField, Labelled, Setting } from './setting.tsx';

const VARIABLES = { type: 'object', additionalProperties: {} };

export default function FlowVariants() {
  const document = useFlow();
  const flow = useSnapshot((snapshot) => snapshot.flow);
  const variants = variantsOf(flow);
  const keys = useRowKeys(variants);
  if (isLazy(flow)) return <ConvertOffer lacks="variants" />;

  return (
    <div className="field">
      <p className="hint">
        Ways to run this flow. A run takes the variant whose conditions its input meets, the highest
        priority first. A step's own settings say which variants it is in.
      </p>
      {variants.map((variant, at) => (
        <VariantForm key={keys[at]} variant={variant} at={at} />
      ))}
      {variants.length > 0 && variants.every(({ conditions }) => conditions?.length) && (
        <p className="hint">
          An input that fits none of these is refused. One without conditions would take it.
        </p>
      )}
      <AddRow to="Variants" onAdd={() => addVariant(document)} />
    </div>
  );
}

function VariantForm({ variant, at }: { variant: Variant; at: number }) {
  const document = useFlow();
  const flow = useSnapshot((snapshot) => snapshot.flow);
  const problems = useLinked(problemsOf);
  const members = flow.steps.filter(({ variants }) => variants?.includes(variant.name));
  const isTaken = (name: string) =>
    variantsOf(flow).some((each, index) => index !== at && each.name === name);
  const of = (key: Exclude<keyof Variant, 'name'>) => ({
    value: variant[key],
    onChange: (value: Json | undefined) =>
      document.inGesture(`variant ${at} ${key}`, () =>
        updateVariant(document, at, { [key]: value }),
      ),
  });

  return (
    <div className="subform" role="group" aria-label={`Variant ${at + 1}`}>
      <div className="subform-head">
        <Labelled label="Name">
          <NameBox
            label="Variant name"
            value={variant.name}
            objection={(name) => (isTaken(name) ? 'Another variant has that name.' : undefined)}
            onCommit={(name) => renameVariant(document, at, name)}
          />
        </Labelled>
        <Setting label="Priority" codec={numberCodec} placeholder="0" {...of('priority')} />
        <IconButton icon={X} label="Remove variant" onClick={() => removeVariant(document, at)} />
      </div>
      <ProblemLines
        problems={flowProblemsAt(problems, 'variants', at).filter(
          ({ path }) => path[0] !== 'conditions',
        )}
      />
      <Conditions
        label="Conditions on the input"
        problems={flowProblemsAt(problems, 'variants', at, 'conditions')}
        {...of('conditions')}
      />
      <FixedField label="Variables" schema={VARIABLES} {...of('variables')} />
      {members.length > 0 && (
        <p className="hint">
          {counted(members.length, 'step')} of its own: {members.map(({ id }) => id).join(', ')}
        </p>
      )}
    </div>
  );
}
