import { isLazy } from '../../flow/definition.ts';
import type { Json } from '../../flow/json.ts';
import { useFlow, useLinked, useSnapshot } from '../shell/context.ts';
import { ConvertOffer } from './convert-offer.tsx';
import { ProblemLines } from './problem-lines.tsx';
import { flowProblemsAt, problemsOf } from './problems.ts';
import { Labelled } from './setting.tsx';
import TimeZoneBox from './time-zone-box.tsx';

export default function FlowTimeZone() {
  const document = useFlow();
  const flow = useSnapshot((snapshot) => snapshot.flow);
  const problems = useLinked(problemsOf);
  const change = (name: Json | undefined) =>
    document.inGesture('timezone', () =>
      document.updateFields((fields) => ({
        ...fields,
        timezone: typeof name === 'string' ? name : undefined,
      })),
    );
  if (isLazy(flow)) return <ConvertOffer lacks="time zone" />;

  return (
    <Labelled
      label="Time zone"
      hint="Dates in steps, expressions and code follow it on every device. So do the flows that this one calls."
    >
      <TimeZoneBox label="Time zone" placeholder="UTC" value={flow.timezone} onChange={change} />
      <ProblemLines problems={flowProblemsAt(problems, 'timezone')} />
    </Labelled>
  );
}
