import { ChevronDown } from 'lucide-react';
import { IconButton } from '../controls/icon-button.tsx';
import { Menu } from '../controls/menu.tsx';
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
    <div className="combo">
      <TextBox label={label} placeholder="Column" value={value} onChange={onChange} />
      {choices.length > 0 && (
        <Menu groups={[choices]}>
          <IconButton icon={ChevronDown} label="Pick from the table" />
        </Menu>
      )}
    </div>
  );
}
