import type { Edge, Node, OnEdgesChange, OnNodesChange, SelectionChange } from '@xyflow/react';
import { useEffect, useMemo, useState } from 'react';
import type { Point } from '../../flow/positions.ts';
import { placesOf } from '../../workspace/placement.ts';
import { usePeers } from '../people/peers.ts';
import { useFlow, useSession, useSnapshot } from '../shell/context.ts';
import { select, useSelection } from '../shell/view.ts';
import { nodesOf, Stable, wiresOf } from './graph.ts';

type Drags = Record<string, Point>;

function applySelection(selected: string[], changes: SelectionChange[]): string[] {
  const next = new Set(selected);
  for (const { id, selected } of changes) {
    if (selected) next.add(id);
    else next.delete(id);
  }
  return [...next];
}

/**
 * React Flow's nodes and edges, derived from the document, the selection and drags in progress.
 * A drag is presence: only the drop is written to the document.
 */
export function useGraph() {
  const flow = useFlow();
  const { presence } = useSession();
  const snapshot = useSnapshot((whole) => whole);
  const selection = useSelection(({ cards }) => cards);
  const [stable] = useState(() => ({ nodes: new Stable<Node>(), edges: new Stable<Edge>() }));
  const [drags, setDrags] = useState<Drags>();
  const [selectedWires, setSelectedWires] = useState<string[]>([]);
  const othersDrags = usePeers((peers) =>
    JSON.stringify(
      peers.flatMap((peer) => (peer.flow === flow.key ? Object.entries(peer.drags ?? {}) : [])),
    ),
  );

  useEffect(
    () => presence.set({ flow: flow.key, selection, drags }),
    [presence, flow, selection, drags],
  );

  const places = useMemo(() => placesOf(snapshot), [snapshot]);
  const nodes = useMemo(() => {
    const moving = [
      ...(JSON.parse(othersDrags) as [string, Point][]),
      ...Object.entries(drags ?? {}),
    ];
    const shown = new Map([...places, ...moving.filter(([key]) => places.has(key))]);
    return stable.nodes.keep(nodesOf(snapshot, shown, selection));
  }, [stable, snapshot, places, selection, drags, othersDrags]);

  const edges = useMemo(() => {
    const wires = wiresOf(snapshot).map((wire) => ({
      ...wire,
      selected: selectedWires.includes(wire.id),
    }));
    return stable.edges.keep(wires);
  }, [stable, snapshot, selectedWires]);

  const onNodesChange: OnNodesChange = (changes) => {
    const picks = changes.getByType('select');
    if (picks.length > 0) {
      const present = useSelection.getState().cards.filter((key) => places.has(key));
      select(...applySelection(present, picks));
    }
    const moves = changes.getByType('position');
    if (moves.length === 0) return;
    const points = moves.flatMap(({ id, position }) =>
      position ? [[id, [position.x, position.y] as Point] as const] : [],
    );
    const isDragging = moves.some(({ dragging }) => dragging);
    if (!isDragging) flow.move(points);
    setDrags(isDragging ? Object.fromEntries(points) : undefined);
  };

  const onEdgesChange: OnEdgesChange = (changes) => {
    const picks = changes.getByType('select');
    const removed = changes
      .getByType('remove')
      .map(({ id }): SelectionChange => ({ type: 'select', id, selected: false }));
    setSelectedWires((selected) => applySelection(selected, [...picks, ...removed]));
  };

  return { nodes, edges, onNodesChange, onEdgesChange };
}
