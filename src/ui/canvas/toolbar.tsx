import { useReactFlow, type FitViewOptions } from '@xyflow/react';
import { Maximize, Minus, Plus, Redo2, Undo2 } from 'lucide-react';
import { useCallback, useSyncExternalStore } from 'react';
import { IconButton } from '../controls/icon-button.tsx';
import { useFlow } from '../shell/context.ts';
import { MOD } from '../shell/shortcuts.ts';

export const FIT: FitViewOptions = { maxZoom: 1, padding: { x: '32px', y: '56px' } };

const HISTORY_EVENTS = ['stack-item-added', 'stack-item-popped', 'stack-cleared'] as const;

export function Toolbar({ onAdd }: { onAdd: () => void }) {
  const { history } = useFlow();
  const view = useReactFlow();
  const subscribe = useCallback(
    (listener: () => void) => {
      for (const event of HISTORY_EVENTS) history.on(event, listener);
      return () => HISTORY_EVENTS.forEach((event) => history.off(event, listener));
    },
    [history],
  );
  const canUndo = useSyncExternalStore(subscribe, () => history.canUndo());
  const canRedo = useSyncExternalStore(subscribe, () => history.canRedo());

  return (
    <>
      <div className="toolbar">
        <button className="button quiet" onClick={onAdd} aria-keyshortcuts="A">
          <Plus /> Add step <kbd aria-hidden>A</kbd>
        </button>
        <IconButton
          icon={Undo2}
          label="Undo"
          shortcut={`${MOD}Z`}
          disabled={!canUndo}
          onClick={() => history.undo()}
        />
        <IconButton
          icon={Redo2}
          label="Redo"
          shortcut={`${MOD}Shift+Z`}
          disabled={!canRedo}
          onClick={() => history.redo()}
        />
      </div>
      <div className="toolbar zoom">
        <IconButton
          icon={Minus}
          label="Zoom out"
          onClick={() => void view.zoomOut({ duration: 120 })}
        />
        <IconButton
          icon={Plus}
          label="Zoom in"
          onClick={() => void view.zoomIn({ duration: 120 })}
        />
        <IconButton
          icon={Maximize}
          label="Fit to view"
          onClick={() => void view.fitView({ ...FIT, duration: 200 })}
        />
      </div>
    </>
  );
}
