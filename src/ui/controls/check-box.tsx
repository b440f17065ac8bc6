interface Props {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
  hint?: string;
}

export function CheckBox({ label, checked, onChange, hint }: Props) {
  return (
    <label className="check">
      <input
        type="checkbox"
        aria-label={label}
        checked={checked}
        onChange={({ target }) => onChange(target.checked)}
      />
      <span className="truncate">{label}</span>
      {hint && <span className="hint">{hint}</span>}
    </label>
  );
}
