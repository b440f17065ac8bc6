import type { Operation } from './definition.ts';
import { valueAt } from './path.ts';

export const HANDLER = '/code/handler';

/** Stored flows are told apart by this line, so it can never change. */
const NOT_IMPLEMENTED = '// Not implemented';

export const PLACEHOLDER = `${NOT_IMPLEMENTED}
export default function (context: Record<string, unknown>) {
  console.log('This step is not implemented. It passes the context on.');
  // Return the fields to add or change.
  return {};
}
`;

/** Whether it is a Handler step that nobody has written the code of. */
export function isUnimplemented({ component, input }: Operation): boolean {
  const source = valueAt(input, ['source']);
  return component === HANDLER && typeof source === 'string' && source.startsWith(NOT_IMPLEMENTED);
}
