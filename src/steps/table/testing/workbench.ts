import { listRows } from '../../../tables/table.ts';
import { tableContext } from '../../../tables/testing/tables.ts';
import { inProcessSandbox } from '../../sandbox/testing/in-process.ts';
import { tableSteps } from '../index.ts';

const sandbox = inProcessSandbox();

/** Runs table steps as the engine does: the input is checked, and code goes to QuickJS. */
export function workbench(more = {}) {
  const context = { ...tableContext(), runId: 'run', sandbox, ...more };
  async function run(name, input) {
    const type = tableSteps.find((each) => each.name === `/table/${name}`);
    return type.run(type.input.parse(input), context);
  }
  const list = (table) => listRows(table, context);
  return { context, run, list, rows: async (name, input) => list(await run(name, input)) };
}

export const rowsFrom = (name, input) => workbench().rows(name, input);
