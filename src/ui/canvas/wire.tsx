import {
  BaseEdge,
  EdgeLabelRenderer,
  getBezierPath,
  getSmoothStepPath,
  type Edge,
  type EdgeProps,
  type EdgeTypes,
} from '@xyflow/react';
import { X } from 'lucide-react';
import { disconnect } from '../../workspace/drawing.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { useFlow } from '../shell/context.ts';
import { notify } from '../shell/notices.ts';
import { outletAt } from './graph.ts';

export function cutWire(
  flow: FlowDocument,
  { source, sourceHandle, target }: Pick<Edge, 'source' | 'sourceHandle' | 'target'>,
): void {
  if (!disconnect(flow, outletAt(source, sourceHandle), target))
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
      {wire.label !== undefined && !wire.selected && (
        <EdgeLabelRenderer>
          <span className="wire-label truncate" style={{ translate: `${x}px ${y}px` }}>
            {wire.label}
          </span>
        </EdgeLabelRenderer>
      )}
      {wire.selected && (
        <EdgeLabelRenderer>
          <div className="wire-tools nodrag nopan" style={{ translate: `${x}px ${y}px` }}>
            <IconButton
              icon={X}
              label="Remove wire"
              onClick={() => cutWire(flow, { ...wire, sourceHandle: wire.sourceHandleId })}
            />
          </div>
        </EdgeLabelRenderer>
      )}
    </>
  );
}

export const WIRE_TYPES: EdgeTypes = { wire: Wire };
