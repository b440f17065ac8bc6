import { useId } from 'react';
import type { JsonObject } from '../../../flow/json.ts';
import type { Fix, Note } from '../../../tables/read/findings.ts';

const NOTES_SHOWN = 30;

interface Props {
  notes: Note[];
  /** Without one they are quiet remarks. */
  tone?: 'bad' | 'waiting';
  onFix: (input: JsonObject) => void;
}

export function NoteList({ notes, tone, onFix }: Props) {
  return notes.slice(0, NOTES_SHOWN).map(({ text, fixes = [] }) => (
    <div key={text} className={tone ? 'banner' : 'hint'} data-tone={tone}>
      <p>{text}</p>
      {fixes.length > 0 && (
        <div className="fixes">
          {fixes.map((fix, at) => (
            <FixButton key={at} fix={fix} look={tone ? 'button' : 'link'} onFix={onFix} />
          ))}
        </div>
      )}
    </div>
  ));
}

function FixButton({ fix, look, onFix }: { fix: Fix; look: string } & Pick<Props, 'onFix'>) {
  const id = useId();
  const { label, subject, input } = fix;
  const button = (
    <button
      className={look}
      aria-describedby={subject === undefined ? undefined : id}
      onClick={() => onFix(input)}
    >
      {label}
    </button>
  );
  if (subject === undefined) return button;
  return (
    <div className="fix">
      <strong id={id} className="truncate">
        {subject}
      </strong>
      {button}
    </div>
  );
}
