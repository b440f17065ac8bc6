import { useReactFlow, type XYPosition } from '@xyflow/react';
import { useEffect, useEffectEvent, useState, type RefObject } from 'react';
import type { StepType } from '../../engine/step-type.ts';
import type { Point } from '../../flow/positions.ts';
import { insertStep } from '../../workspace/adding.ts';
import type { Outlet } from '../../workspace/drawing.ts';
import { OUTPUT_CARD } from '../../workspace/flow-reader.ts';
import { CARD, nextTo, placeAfter } from '../../workspace/placement.ts';
import { useFlow } from '../shell/context.ts';
import { isTyping } from '../shell/shortcuts.ts';
import { inspect, useSelection } from '../shell/view.ts';
import { useCurlPaste } from './use-curl-paste.ts';
import { useReveal } from './use-reveal.ts';

interface Request {
  /** Where the palette opens, on the screen. */
  anchor: XYPosition;
  place: Point;
  after?: Outlet;
}

/** Adding a step: where the palette opens, and where the chosen step then goes. */
export function useAdding(frame: RefObject<HTMLElement | null>) {
  const flow = useFlow();
  const view = useReactFlow();
  const reveal = useReveal(frame);
  const [request, setRequest] = useState<Request>();
  const bounds = () => frame.current?.getBoundingClientRect() ?? new DOMRect();

  /** At a point on the screen; without one, after the selected step or in the middle. */
  function requestAt(point?: XYPosition, from?: Outlet): Request {
    const { left, top, width, height } = bounds();
    const [selected, ...others] = useSelection.getState().cards;
    const after = point
      ? from
      : selected !== undefined && others.length === 0 && selected !== OUTPUT_CARD
        ? { card: selected }
        : undefined;
    const beside = point || after === undefined ? undefined : placeAfter(flow.snapshot, after.card);
    const { x, y } = view.screenToFlowPosition(
      point ?? { x: left + width / 2, y: top + height / 2 },
    );
    const place: Point = beside ?? [from ? x : x - CARD.width / 2, y - CARD.height / 2];
    return { anchor: point ?? { x: left + 12, y: top + 48 }, place, after };
  }
  const open = (point?: XYPosition, from?: Outlet) => setRequest(requestAt(point, from));

  function add(type: StepType, { place, after } = request ?? requestAt()) {
    const key = insertStep(flow, type, place, after);
    setRequest(undefined);
    inspect(key);
    // Room for the output, or the next step, beside it.
    reveal(nextTo(flow.snapshot.positions.get(key) ?? place));
    return key;
  }
  useCurlPaste(add);

  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const isInMenu = event.target instanceof Element && event.target.closest('.popover');
    if (
      event.key !== 'a' ||
      event.ctrlKey ||
      event.metaKey ||
      event.altKey ||
      isTyping(event) ||
      isInMenu
    )
      return;
    event.preventDefault();
    open();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKey(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);

  return { anchor: request?.anchor, open, add, close: () => setRequest(undefined) };
}
