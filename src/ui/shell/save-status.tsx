import { Check, CircleAlert, LoaderCircle } from 'lucide-react';
import { useSessionStatus } from './context.ts';

export function SaveStatus() {
  const { save } = useSessionStatus();
  if (save.is === 'failed') {
    return (
      <span className="save-status" data-state="failed" role="alert" title={save.cause}>
        <CircleAlert /> <span className="truncate">Not saved, trying again. {save.cause}</span>
      </span>
    );
  }
  return (
    <span className="save-status" title="Every edit is kept in this browser.">
      {save.is === 'saved' ? <Check /> : <LoaderCircle />}
      <span className="wide-only">{save.is === 'saved' ? 'Saved' : 'Saving'}</span>
    </span>
  );
}
