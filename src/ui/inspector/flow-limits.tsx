import { isLazy } from '../../flow/definition.ts';
import type { Json } from '../../flow/json.ts';
import { durationCodec, integerCodec } from '../controls/codecs.ts';
import { useFlow, useLinked, useSnapshot } from '../shell/context.ts';
import { ConvertOffer } from './convert-offer.tsx';
import { ProblemLines } from './problem-lines.tsx';
import { flowProblemsAt, problemsOf } from './problems.ts';
import { Setting } from './setting.tsx';

export default function FlowLimits() {
  const document = useFlow();
  const flow = useSnapshot((snapshot) => snapshot.flow);
  const problems = useLinked(problemsOf);
  const of = (key: 'timeout' | 'concurrency') => ({
    value: flow[key],
    onChange: (value: Json | undefined) =>
      document.inGesture(key, () =>
        document.updateFields((fields) => ({ ...fields, [key]: value })),
      ),
  });
  if (isLazy(flow)) return <ConvertOffer lacks="timeout or concurrency limit" />;

  return (
    <>
      <Setting
        label="Timeout"
        codec={durationCodec}
        placeholder="None, or such as 10m or 2h"
        hint="A run that takes longer fails, waits included."
        {...of('timeout')}
      />
      <ProblemLines problems={flowProblemsAt(problems, 'timeout')} />
      <Setting
        label="Concurrency limit"
        codec={integerCodec}
        placeholder="None"
        hint="How many of its runs may be under way at once. The others wait in a queue."
        {...of('concurrency')}
      />
      <ProblemLines problems={flowProblemsAt(problems, 'concurrency')} />
    </>
  );
}
