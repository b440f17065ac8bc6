import { Combo } from '../controls/combo.tsx';
import { TextBox } from '../controls/text-box.tsx';
import { useColumns } from './columns.ts';
import type { ControlProps } from './control-props.ts';

/** A column's name: typed, or picked from those that the step's table is known to have. */
export function ColumnBox({ card, label, value, onChange }: ControlProps) {
  const columns = useColumns(card);
  const choices = columns.map((column) => ({
    label: column,
    current: column === value,
    onSelect: () => onChange(column),
  }));
  return (
    <Combo label="Pick from the table" groups={[choices]}>
      <TextBox label={label} placeholder="Column" value={value} onChange={onChange} />
    </Combo>
  );
}
