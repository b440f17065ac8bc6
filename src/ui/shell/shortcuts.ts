import { useEffect } from 'react';
import { startRun } from '../runs/start-run.ts';
import { useFlow } from './context.ts';

export const MOD = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl+';

export function isTyping({ target }: Event): boolean {
  return (
    target instanceof HTMLElement &&
    (target.isContentEditable || target.matches('input, textarea, select'))
  );
}

export function useShortcuts(): void {
  const flow = useFlow();
  useEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
      const key = event.key.toLowerCase();
      // A box that edits the flow shares the flow's history. Any other keeps the browser's.
      const editsFlow =
        !isTyping(event) ||
        (event.target as Element).matches('[data-edits-flow] :not([data-keeps-undo])');
      // In an answer, an event or a secret it would be meant as Send, and must not start another run.
      const isReply = (event.target as Element).closest('.prompt, .event-form, .secret-dialog');
      if (key === 'enter' && !isReply) void startRun(flow);
      else if (editsFlow && key === 'z' && !event.shiftKey) flow.history.undo();
      else if (editsFlow && (key === 'z' || key === 'y')) flow.history.redo();
      else return;
      event.preventDefault();
      event.stopPropagation();
    };
    addEventListener('keydown', onKey, true);
    return () => removeEventListener('keydown', onKey, true);
  }, [flow]);
}
