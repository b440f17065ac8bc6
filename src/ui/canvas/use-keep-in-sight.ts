import { useReactFlow, useReactFlowStoreApi } from '@xyflow/react';
import { useEffect } from 'react';
import { FIT } from './toolbar.tsx';

/** A flow that was wholly in sight stays so when the window or a panel takes room from the canvas. */
export function useKeepInSight(): void {
  const { viewportStore: store } = useReactFlowStoreApi();
  const view = useReactFlow();
  useEffect(
    () =>
      store.subscribe((now, before) => {
        if (now.width >= before.width && now.height >= before.height) return;
        const [left, top, zoom] = now.transform;
        const cards = view.getNodes();
        const { x, y, width, height } = view.getNodesBounds(cards);
        const fitsIn = (size: { width: number; height: number }) =>
          left + x * zoom >= 0 &&
          top + y * zoom >= 0 &&
          left + (x + width) * zoom <= size.width &&
          top + (y + height) * zoom <= size.height;
        if (cards.length > 0 && fitsIn(before) && !fitsIn(now)) void view.fitView(FIT);
      }),
    [store, view],
  );
}
