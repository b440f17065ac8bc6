import { useEffect, useEffectEvent } from 'react';
import type { StepType } from '../../engine/step-type.ts';
import { isCurl } from '../../steps/http/curl/is-curl.ts';
import { request } from '../../steps/http/request.ts';
import { useCurlNotes } from '../inspector/curl-notes.ts';
import { reportFailure } from '../shell/notices.ts';
import { isTyping } from '../shell/shortcuts.ts';

/** A cURL command that is pasted outside any box becomes a step. `add` gives that step's key. */
export function useCurlPaste(add: (type: StepType) => string): void {
  const onPaste = useEffectEvent(async (event: ClipboardEvent) => {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (isTyping(event) || !isCurl(text)) return;
    event.preventDefault();
    const { importCurl } = await import('../inspector/curl-import.ts');
    const { into, notes } = await importCurl(text, 'request');
    useCurlNotes.setState({ card: add({ ...request, initial: into({}) }), notes });
  });
  useEffect(() => {
    const listener = (event: ClipboardEvent) => void onPaste(event).catch(reportFailure);
    addEventListener('paste', listener);
    return () => removeEventListener('paste', listener);
  }, []);
}
