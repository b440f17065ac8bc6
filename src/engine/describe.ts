import { isFileHandle } from '../blobs/file.ts';
import { isDocument } from '../documents/handle.ts';
import { isObject, type JsonObject } from '../flow/json.ts';
import { isTableHandle } from '../tables/handle.ts';
import { counted } from '../tables/wording.ts';
import type { Failure, StepId } from './journal.ts';
import type { RunState } from './run-state.ts';
import type { Stored } from './stored.ts';

export function formatSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  if (bytes >= 1e9) return `${(bytes / 1e9).toFixed(1)} GB`;
  return bytes < 1e6 ? `${(bytes / 1000).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

function describeResponse({ status, body, pages, warning }: JsonObject): string {
  const made = isTableHandle(body) ? `, ${counted(body.rowCount, 'row')}` : '';
  const start =
    typeof pages === 'number' ? counted(pages, 'page') : `HTTP ${JSON.stringify(status)}`;
  return `${start}${made}${typeof warning === 'string' ? ', maybe not all' : ''}`;
}

/** A few words on what a step made, such as `1,204 rows`. Empty for nothing. */
export function describeResult(result: Stored): string {
  if ('blob' in result) {
    return result.items === undefined ? formatSize(result.size) : counted(result.items, 'item');
  }
  const { value } = result;
  if (value === null) return '';
  if (isTableHandle(value)) return counted(value.rowCount, 'row');
  if (isDocument(value) && value.pageCount !== null) {
    const unread = value.unreadPages.length;
    return counted(value.pageCount, 'page') + (unread > 0 ? `, ${unread} unread` : '');
  }
  if (isFileHandle(value)) return formatSize(value.size);
  if (Array.isArray(value)) return counted(value.length, 'item');
  if (isObject(value)) {
    const { added, removed, changedRows } = value;
    if (isTableHandle(added) && isTableHandle(removed) && isTableHandle(changedRows)) {
      const [plus, minus, changed] = [added, removed, changedRows].map(({ rowCount }) =>
        rowCount.toLocaleString('en-US'),
      );
      return `+${plus} −${minus}, ${changed} changed`;
    }
    const { kind, recommendation } = value;
    if (typeof kind === 'string' && typeof recommendation === 'string' && 'unreadPages' in value) {
      return `${kind}: ${recommendation}`;
    }
    // A Handler step wraps its context in a record of who changed what.
    const fields =
      value.kind === 'context' && 'changedIn' in value && isObject(value.context)
        ? value.context
        : value;
    const isResponse = typeof value.status === 'number' && 'headers' in value;
    return isResponse ? describeResponse(value) : counted(Object.keys(fields).length, 'field');
  }
  const text = JSON.stringify(value);
  return typeof value === 'string' && text.length > 20 ? counted(value.length, 'character') : text;
}

export function describeFailure({ code, step, message }: Failure): string {
  if (step !== undefined) return `Step "${step}" failed: ${message}`;
  return code === 'EXPRESSION_FAILURE' ? `The output failed: ${message}` : message;
}

/** Where a step is, through the loops and calls around it: `send #60 › post`. Items count from 1. */
export function placeOf(state: RunState, { frame, step }: StepId): string {
  const pass = state.subFrame(frame);
  if (!pass) return step;
  const item = state.task(pass.parent)?.body?.loop ? ` #${pass.index + 1}` : '';
  return `${placeOf(state, pass.parent)}${item} › ${step}`;
}
