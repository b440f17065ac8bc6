import { List } from 'lucide-react';
import { insertRowsBefore, tableGivenToCode } from '../../workspace/adding.ts';
import { useFlow, useSnapshot } from '../shell/context.ts';

/** Code that is wired to a table gets its handle, and nearly always wanted its rows. */
export function RowsOffer({ card }: { card: string }) {
  const flow = useFlow();
  const table = useSnapshot(() => tableGivenToCode(flow, card));
  return (
    table !== undefined && (
      <div className="banner" data-tone="waiting">
        <p>A table reaches code as its columns and its row count, without the rows.</p>
        <button className="button" onClick={() => insertRowsBefore(flow, card)}>
          <List /> Pass its rows
        </button>
      </div>
    )
  );
}
