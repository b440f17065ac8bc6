import { isObject, type Json } from '../../flow/json.ts';
import { operandCodec, textCodec } from '../controls/codecs.ts';
import { Combo } from '../controls/combo.tsx';
import { TextBox } from '../controls/text-box.tsx';
import { useColumns } from './columns.ts';
import type { ControlProps } from './control-props.ts';

/**
 * A column's name: typed, or picked from those that the step's table is known to have. In an
 * operand, what is typed is a fixed value, and a column stands in square brackets.
 */
export function ColumnBox({ card, label, schema, value, onChange }: ControlProps) {
  const isOperand = schema.editor === 'operand';
  const chosen = isOperand ? isObject(value) && value.field : value;
  const pick = (field: string): Json => (isOperand ? { field } : field);
  const choices = useColumns(card, schema.columnOf).map((column) => ({
    label: column,
    current: column === chosen,
    onSelect: () => onChange(pick(column)),
  }));
  return (
    <Combo label="Pick from the table" groups={[choices]}>
      <TextBox
        label={label}
        placeholder={isOperand ? 'Value or [column]' : 'Column'}
        codec={isOperand ? operandCodec : textCodec}
        value={value}
        onChange={onChange}
      />
    </Combo>
  );
}
