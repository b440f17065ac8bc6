import {
  Background,
  ReactFlow,
  useReactFlow,
  type Connection,
  type OnConnectEnd,
  type OnDelete,
} from '@xyflow/react';
import { Plus, Workflow } from 'lucide-react';
import { useRef, type MouseEvent, type PointerEvent } from 'react';
import { connect, objectionToWire } from '../../workspace/drawing.ts';
import { Empty } from '../controls/empty.tsx';
import { useLoaded } from '../controls/use-loaded.ts';
import { Cursors } from '../people/cursors.tsx';
import { useFlow, useSession } from '../shell/context.ts';
import { notify } from '../shell/notices.ts';
import { select, useLayout } from '../shell/view.ts';
import { CARD_TYPES } from './cards.tsx';
import { outletAt } from './graph.ts';
import { FIT, Toolbar } from './toolbar.tsx';
import { useAdding } from './use-adding.ts';
import { useGraph } from './use-graph.ts';
import { useKeepInSight } from './use-keep-in-sight.ts';
import { cutWire, WIRE_TYPES } from './wire.tsx';

const DELETE_KEYS = ['Delete', 'Backspace'];
const ADDING_KEYS = ['Shift', 'Control', 'Meta'];
/** Below this, mounting and unmounting cards while panning costs more than it saves. */
const MANY_CARDS = 150;
const POINTER_INTERVAL = 30;

export function Canvas() {
  const flow = useFlow();
  const { presence } = useSession();
  const view = useReactFlow();
  const frame = useRef<HTMLDivElement>(null);
  const lastPointer = useRef<{ timer?: number; x: number; y: number }>({ x: 0, y: 0 });
  const graph = useGraph();
  const adding = useAdding(frame);
  // Not part of the first load, but fetched before it is asked for, so that no key is lost.
  const Palette = useLoaded(null, () => import('./palette.tsx')).value?.Palette;
  useKeepInSight();

  function wire({
    source,
    sourceHandle,
    target,
  }: Pick<Connection, 'source' | 'target'> & Partial<Connection>) {
    const objection = objectionToWire(flow, source, target);
    if (objection) notify(objection);
    else connect(flow, outletAt(source, sourceHandle), target);
  }

  /** A wire dropped anywhere on a card joins it. One dropped on nothing asks for a step. */
  const onConnectEnd: OnConnectEnd = (event, { isValid, fromHandle }) => {
    if (isValid || !fromHandle) return;
    const { clientX: x, clientY: y } =
      'changedTouches' in event ? (event.changedTouches[0] as Touch) : event;
    const under = document.elementFromPoint(x, y);
    const card = under?.closest<HTMLElement>('.react-flow__node')?.dataset.id;
    const { nodeId, type, id: sourceHandle } = fromHandle;
    if (card === nodeId) return;
    if (card)
      wire(
        type === 'source'
          ? { source: nodeId, sourceHandle, target: card }
          : { source: card, target: nodeId },
      );
    else if (type === 'source' && under?.closest('.react-flow__pane'))
      adding.open({ x, y }, outletAt(nodeId, sourceHandle));
  };

  const onDelete: OnDelete = ({ nodes, edges }) => {
    const keys = nodes.map(({ id }) => id);
    flow.together(() => {
      if (keys.length > 0) flow.removeSteps(keys);
      for (const edge of edges)
        if (!keys.includes(edge.source) && !keys.includes(edge.target)) cutWire(flow, edge);
    });
    select();
  };

  function onPointerMove({ clientX, clientY }: PointerEvent) {
    const last = Object.assign(lastPointer.current, { x: clientX, y: clientY });
    last.timer ??= window.setTimeout(() => {
      const { x, y } = view.screenToFlowPosition(last);
      presence.set({ pointer: [x, y] });
      last.timer = undefined;
    }, POINTER_INTERVAL);
  }

  function onPointerLeave() {
    clearTimeout(lastPointer.current.timer);
    lastPointer.current.timer = undefined;
    presence.set({ pointer: undefined });
  }

  function onDoubleClick({ target, clientX: x, clientY: y }: MouseEvent) {
    if ((target as Element).matches('.react-flow__pane')) adding.open({ x, y });
  }

  return (
    <div
      className="canvas"
      ref={frame}
      onPointerMove={onPointerMove}
      onPointerLeave={onPointerLeave}
      onDoubleClick={onDoubleClick}
    >
      <ReactFlow
        {...graph}
        aria-label="Canvas"
        nodeTypes={CARD_TYPES}
        edgeTypes={WIRE_TYPES}
        onConnect={wire}
        onConnectEnd={onConnectEnd}
        onDelete={onDelete}
        onNodeDoubleClick={() => useLayout.setState({ inspector: true })}
        onPaneClick={() => select()}
        deleteKeyCode={DELETE_KEYS}
        multiSelectionKeyCode={ADDING_KEYS}
        fitView
        fitViewOptions={FIT}
        minZoom={0.1}
        maxZoom={1.75}
        elevateEdgesOnSelect={false}
        panOnScroll
        zoomOnDoubleClick={false}
        connectionRadius={28}
        onlyRenderVisibleElements={graph.nodes.length > MANY_CARDS}
        attributionPosition="bottom-right"
      >
        <Background gap={20} size={1.2} />
        <Cursors />
      </ReactFlow>
      {graph.nodes.length === 0 && (
        <Empty
          icon={Workflow}
          title="An empty flow"
          text="Add a first step, or drop a CSV file here to start from it."
        >
          <button className="button primary" onClick={() => adding.open()}>
            <Plus /> Choose a step
          </button>
        </Empty>
      )}
      <Toolbar onAdd={() => adding.open()} />
      {adding.anchor && Palette && (
        <Palette anchor={adding.anchor} onChoose={adding.add} onClose={adding.close} />
      )}
    </div>
  );
}
