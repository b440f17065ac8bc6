import { useState, type ReactNode } from 'react';
import { messageOf } from '../../flow/errors.ts';
import { ErrorBanner } from '../controls/error-banner.tsx';

/** Work that a button starts, and the line that says what came of it. */
export function useAction(onEnd?: () => void) {
  const [state, setState] = useState<{ isBusy?: boolean; text?: ReactNode; error?: string }>({});
  const perform = (work: () => Promise<ReactNode>) => {
    setState({ isBusy: true });
    work()
      .then(
        (text) => setState({ text }),
        (error: unknown) => setState({ error: messageOf(error) }),
      )
      .finally(onEnd);
  };
  const outcome = (
    <div className="storage-outcome" role="status">
      {state.error === undefined ? state.text : <ErrorBanner text={state.error} />}
    </div>
  );
  return { isBusy: state.isBusy ?? false, perform, outcome };
}
