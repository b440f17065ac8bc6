import type { ComponentProps } from 'react';

interface Props extends Omit<ComponentProps<'select'>, 'onChange'> {
  label: string;
  value: string;
  /** Each a value and what to call it. */
  options: (readonly [string, string])[];
  onChange: (value: string) => void;
}

/** A value that is none of the options is shown as it is, never replaced by the first of them. */
export function Select({ label, value, options, onChange, ...select }: Props) {
  const isKnown = options.some(([option]) => option === value);
  return (
    <select
      className="input"
      aria-label={label}
      value={value}
      onChange={({ target }) => onChange(target.value)}
      {...select}
    >
      {!isKnown && (
        <option value={value} disabled>
          {value || 'Choose…'}
        </option>
      )}
      {options.map(([option, name]) => (
        <option key={option} value={option}>
          {name}
        </option>
      ))}
    </select>
  );
}
