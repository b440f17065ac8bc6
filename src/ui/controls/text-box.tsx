import { useLayoutEffect, useRef, useState, type SyntheticEvent } from 'react';
import { messageOf } from '../../flow/errors.ts';
import { sameJson, type Json } from '../../flow/json.ts';
import { counted } from '../../tables/wording.ts';
import { editBetween } from '../../workspace/text-edit.ts';
import { textCodec, type Codec } from './codecs.ts';

interface Props {
  label: string;
  value: Json | undefined;
  onChange: (value: Json | undefined) => void;
  codec?: Codec;
  placeholder?: string;
  multiline?: boolean;
  className?: string;
}

/** A text box spends seconds laying out more than this. */
const LONGEST = 200_000;

/**
 * Reports every keystroke that gives a value. It shows the text as typed for as long as that still
 * stands for the value, and the value itself once someone else has changed it.
 */
export function TextBox({
  label,
  value,
  onChange,
  codec = textCodec,
  multiline,
  className = '',
  placeholder,
}: Props) {
  const element = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  const [draft, setDraft] = useState<{ text: string; value: Json | undefined; error?: string }>();
  const typed = draft && sameJson(draft.value ?? '', value ?? '') ? draft : undefined;
  const text = typed?.text ?? codec.format(value);

  // React would replace the whole text, which sends the caret to the end under a typing hand.
  useLayoutEffect(() => {
    const box = element.current;
    if (!box || box.value === text) return;
    const { at, removed, inserted } = editBetween(box.value, text);
    box.setRangeText(inserted, at, at + removed, 'preserve');
  });

  function change({
    currentTarget: target,
  }: SyntheticEvent<HTMLInputElement | HTMLTextAreaElement>) {
    try {
      const parsed = codec.parse(target.value);
      setDraft({ text: target.value, value: parsed });
      onChange(parsed);
    } catch (error) {
      setDraft({ text: target.value, value, error: messageOf(error) });
    }
  }

  if (text.length > LONGEST) {
    return (
      <p className="hint">
        This value has {counted(text.length, 'character')}, too many to edit here.{' '}
        <button className="link" onClick={() => onChange(undefined)}>
          Clear it
        </button>
      </p>
    );
  }
  const Box = multiline || text.includes('\n') ? 'textarea' : 'input';
  const remark = typed?.error ?? codec.remark?.(text);
  return (
    <>
      <Box
        ref={element}
        className={`input ${className}`}
        aria-label={label}
        aria-invalid={typed?.error !== undefined}
        placeholder={placeholder}
        spellCheck={false}
        autoComplete="off"
        onInput={change}
      />
      {remark && <p className="problem">{remark}</p>}
    </>
  );
}
