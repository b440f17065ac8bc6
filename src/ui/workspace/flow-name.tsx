import { ChevronRight } from 'lucide-react';
import { objectionToName, renameFlow } from '../../workspace/rename-calls.ts';
import { NameBox } from '../controls/name-box.tsx';
import { useFlow, useSession, useSnapshot } from '../shell/context.ts';
import { addressOf } from '../shell/navigation.ts';
import { useCalls, useTrail } from './trail.ts';

/** The flow's name, after that of a flow that calls it. */
export function FlowName() {
  const session = useSession();
  const flow = useFlow();
  const name = useSnapshot((snapshot) => snapshot.flow.name ?? '');
  const [call] = useCalls();
  return (
    <>
      {call && (
        <a
          className="crumb"
          href={addressOf(session.id, call.flow)}
          aria-label={`Back to ${call.name}`}
          onClick={() => useTrail.setState({ arrival: call })}
        >
          <span className="truncate">{call.name}</span>
          <ChevronRight />
        </a>
      )}
      <div className="flow-name">
        <h1 className="visually-hidden">{name}</h1>
        <NameBox
          label="Flow name"
          className="title-box"
          value={name}
          objection={(next) => (next === name ? undefined : objectionToName(flow, next))}
          onCommit={(next) => renameFlow(flow, next)}
        />
      </div>
    </>
  );
}
