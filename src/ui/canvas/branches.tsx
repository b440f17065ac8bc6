import { Handle, Position, useUpdateNodeInternals } from '@xyflow/react';
import { useEffect } from 'react';
import { branchMiddle, handleOf } from './graph.ts';

/** The outputs of a switch, a row and a dot for each. */
export function Branches({ card, names }: { card: string; names: string[] }) {
  const measureAgain = useUpdateNodeInternals();
  const signature = JSON.stringify(names);
  useEffect(() => measureAgain(card), [measureAgain, card, signature]);
  return (
    <ul className="card-branches" aria-label="Branches">
      {names.map((name, at) => (
        <li key={name}>
          <span className="truncate">{name}</span>
          <Handle
            type="source"
            id={handleOf(name)}
            position={Position.Right}
            style={{ top: branchMiddle(at) }}
          />
        </li>
      ))}
    </ul>
  );
}
