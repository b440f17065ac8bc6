import { useId, type ReactNode } from 'react';

export interface ControlLinks {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string | undefined;
}

interface Props {
  label: string;
  /** A word beside the label, such as `optional`. */
  aside?: string;
  hint?: string;
  fault?: string;
  children: (links: ControlLinks) => ReactNode;
}

/** A control with its label, and below it what is wrong or else a hint. */
export function Labelled({ label, aside, hint, fault, children }: Props) {
  const id = useId();
  const remark = fault ?? hint;
  return (
    <div className="field">
      <span className="field-label">
        <label htmlFor={id}>{label}</label> {aside && <span className="hint">{aside}</span>}
      </span>
      {children({
        id,
        'aria-invalid': fault !== undefined,
        'aria-describedby': remark && `${id}-remark`,
      })}
      {remark && (
        <p id={`${id}-remark`} className={fault ? 'problem' : 'hint'}>
          {remark}
        </p>
      )}
    </div>
  );
}

interface TextProps extends Omit<Props, 'children'> {
  value: string;
  onChange: (text: string) => void;
  placeholder?: string;
  type?: 'date';
  autoFocus?: boolean;
}

export function TextField({
  value,
  onChange,
  placeholder,
  type,
  autoFocus,
  ...labelling
}: TextProps) {
  return (
    <Labelled {...labelling}>
      {(links) => (
        <input
          className="input"
          autoComplete="off"
          {...{ value, placeholder, type, autoFocus, ...links }}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </Labelled>
  );
}
