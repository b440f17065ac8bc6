import { NameBox } from '../controls/name-box.tsx';
import { useFlow, useSnapshot } from '../shell/context.ts';

export function FlowName() {
  const flow = useFlow();
  const name = useSnapshot((snapshot) => snapshot.flow.name ?? '');
  return (
    <div className="flow-name">
      <h1 className="visually-hidden">{name}</h1>
      <NameBox
        label="Flow name"
        className="title-box"
        value={name}
        onCommit={(next) => flow.rename(next)}
      />
    </div>
  );
}
