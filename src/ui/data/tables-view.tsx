import { Tabs } from 'radix-ui';
import { useState } from 'react';
import type { JsonObject } from '../../flow/json.ts';
import { asText } from '../../tables/compare.ts';
import { isTableHandle } from '../../tables/handle.ts';
import { TableGrid } from './grid.tsx';

/** A result of several tables: a tab for each, and below them whatever else it says. */
export default function TablesView({ value }: { value: JsonObject }) {
  const entries = Object.entries(value);
  const tables = entries.flatMap(([name, table]) => (isTableHandle(table) ? { name, table } : []));
  const facts = entries.flatMap(([name, fact]) => {
    const text = isTableHandle(fact) ? '' : [fact].flat().map(asText).join(', ');
    return text === '' ? [] : `${name}: ${text}`;
  });
  const [chosen, choose] = useState('0');
  const shown = Number(chosen) < tables.length ? chosen : '0';
  return (
    <Tabs.Root className="tables-view" value={shown} onValueChange={choose}>
      <Tabs.List aria-label="Tables">
        {tables.map(({ name, table }, at) => (
          <Tabs.Trigger key={name} value={String(at)}>
            {name} <span className="count">{table.rowCount.toLocaleString('en-US')}</span>
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      {tables.map(({ name, table }, at) => (
        <Tabs.Content key={name} value={String(at)} tabIndex={-1}>
          <TableGrid key={table.blob} table={table} />
        </Tabs.Content>
      ))}
      {facts.length > 0 && <p className="hint">{facts.join(' · ')}</p>}
    </Tabs.Root>
  );
}
