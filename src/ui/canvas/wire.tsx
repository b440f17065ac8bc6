import {
  BaseEdge,
  EdgeLabelRenderer,
  getBezierPath,
  getSmoothStepPath,
  type EdgeProps,
  type EdgeTypes,
} from '@xyflow/react';
import { X } from 'lucide-react';
import { disconnect } from '../../workspace/drawing.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { useFlow } from '../shell/context.ts';
import { notify } from '../shell/notices.ts';

export function cutWire(
  flow: FlowDocument,
  { source, target }: { source: string; target: string },
): void {
  if (!disconnect(flow, source, target))
    notify('That wire comes from an expression. Edit the expression to remove it.');
}

function Wire(wire: EdgeProps) {
  const flow = useFlow();
  // A wire that leads back goes round the cards, not through them.
  const [path, x, y] =
    wire.targetX < wire.sourceX
      ? getSmoothStepPath({ ...wire, borderRadius: 14 })
      : getBezierPath(wire);
  return (
    <>
      <BaseEdge path={path} />
      {wire.selected && (
        <EdgeLabelRenderer>
          <div className="wire-tools nodrag nopan" style={{ translate: `${x}px ${y}px` }}>
            <IconButton icon={X} label="Remove wire" onClick={() => cutWire(flow, wire)} />
          </div>
        </EdgeLabelRenderer>
      )}
    </>
  );
}

export const WIRE_TYPES: EdgeTypes = { wire: Wire };
