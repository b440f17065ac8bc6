import { useEffect, useEffectEvent, useState } from 'react';

interface Props {
  label: string;
  value: string;
  onCommit: (name: string) => void;
  /** Why a name cannot be used, if there is a reason. */
  objection?: (name: string) => string | undefined;
  maxLength?: number;
  placeholder?: string;
  className?: string;
}

/** For a name that only makes sense whole: it is reported on Enter or on leaving the box. */
export function NameBox({
  label,
  value,
  onCommit,
  objection,
  maxLength = 200,
  placeholder,
  className = 'input',
}: Props) {
  const [draft, setDraft] = useState<string>();
  const name = draft?.trim();
  const problem = name ? objection?.(name) : undefined;

  function commit() {
    if (name && name !== value && !problem) onCommit(name);
    setDraft(undefined);
  }

  // A click on the canvas takes the box away without a blur.
  const onLeave = useEffectEvent(commit);
  useEffect(() => () => onLeave(), []);

  return (
    <>
      <input
        className={className}
        aria-label={label}
        aria-invalid={problem !== undefined}
        value={draft ?? value}
        maxLength={maxLength}
        placeholder={placeholder}
        spellCheck={false}
        autoComplete="off"
        onChange={({ target }) => setDraft(target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => {
          if (key === 'Enter' && !problem) commit();
          if (key === 'Escape') setDraft(undefined);
        }}
      />
      {problem && <p className="problem">{problem}</p>}
    </>
  );
}
