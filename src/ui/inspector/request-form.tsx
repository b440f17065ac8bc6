import { ClipboardPaste, X } from 'lucide-react';
import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { messageOf } from '../../flow/errors.ts';
import { isObject } from '../../flow/json.ts';
import { valueAt } from '../../flow/path.ts';
import { droppedHeadersNote } from '../../steps/http/browser-limits.ts';
import { isCurl } from '../../steps/http/curl/is-curl.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { useFlow } from '../shell/context.ts';
import { useCurlNotes } from './curl-notes.ts';
import type { InputProps } from './input-fields.tsx';

const isInUrl = ({ target }: SyntheticEvent) =>
  (target as Element).closest('[aria-label="URL field"]') !== null;

/** Stands around a request's fields. It fills them in from a cURL command, which no field may see. */
export function RequestForm({
  card,
  at,
  operation,
  onEdit,
  children,
}: InputProps & { children: ReactNode }) {
  const flow = useFlow();
  const place = [card, ...at].join();
  const notes = useCurlNotes((last) => (last.card === place ? last.notes : undefined)) ?? [];
  const [draft, setDraft] = useState<{ text: string; error?: string }>();
  // The fields start afresh, since a box keeps its own text and mode.
  const [edition, setEdition] = useState(0);
  const headers = valueAt(operation.input, ['headers']);
  const dropped = droppedHeadersNote(isObject(headers) ? Object.keys(headers) : []);

  async function fillIn(text: string) {
    try {
      const { importCurl } = await import('./curl-import.ts');
      const { into, notes } = await importCurl(text, flow.snapshot.steps.get(card)?.id ?? '');
      flow.together(() => onEdit('curl', into));
      useCurlNotes.setState({ card: place, notes });
      setDraft(undefined);
    } catch (error) {
      setDraft({ text, error: messageOf(error) });
    }
    setEdition((last) => last + 1);
  }

  /** A command may also be dropped in, or typed. */
  function onInput(event: SyntheticEvent) {
    const { value: text } = event.target as HTMLInputElement;
    if (!isInUrl(event) || !isCurl(text)) return;
    event.stopPropagation();
    if ((event.nativeEvent as InputEvent).data?.length !== 1) void fillIn(text);
    else {
      setDraft({ text });
      setEdition(edition + 1);
    }
  }

  return (
    <>
      {draft ? (
        <div className="subform">
          <textarea
            className="input code curl-command"
            aria-label="cURL command"
            placeholder="curl https://api.example.com/orders -H 'Authorization: Bearer …'"
            spellCheck={false}
            autoFocus
            value={draft.text}
            onFocus={({ target }) => target.setSelectionRange(draft.text.length, draft.text.length)}
            onChange={({ target }) => setDraft({ text: target.value })}
            // Its own text is not the flow's to undo.
            data-keeps-undo
          />
          {draft.error && (
            <p className="problem" role="alert">
              {draft.error}
            </p>
          )}
          <p className="hint">Keys and passwords in it stay on this device.</p>
          <div className="row">
            <button
              className="button primary"
              disabled={draft.text.trim() === ''}
              onClick={() => void fillIn(draft.text)}
            >
              Fill in the form
            </button>
            <button className="button" onClick={() => setDraft(undefined)}>
              Cancel
            </button>
          </div>
        </div>
      ) : (
        <button className="button curl-button" onClick={() => setDraft({ text: '' })}>
          <ClipboardPaste /> Paste a cURL command
        </button>
      )}
      {notes.length > 0 && (
        <div
          className="banner curl-notes"
          data-tone="waiting"
          role="status"
          aria-label="Notes on the command"
        >
          <ul>
            {notes.map((note, index) => (
              <li key={index}>{note}</li>
            ))}
          </ul>
          <IconButton
            icon={X}
            label="Close the notes"
            onClick={() => useCurlNotes.setState({ notes: [] })}
          />
        </div>
      )}
      {dropped && (
        <div className="banner" data-tone="waiting">
          <p>{dropped}</p>
        </div>
      )}
      <div
        key={edition}
        className="request-fields"
        onInputCapture={onInput}
        onPasteCapture={(event) => {
          const text = event.clipboardData.getData('text/plain');
          if (!isInUrl(event) || !isCurl(text)) return;
          event.preventDefault();
          void fillIn(text);
        }}
      >
        {children}
      </div>
    </>
  );
}
