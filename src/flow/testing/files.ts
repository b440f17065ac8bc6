import { z } from 'zod';
import { readFlowFile } from '../file.ts';
import { formatProblem, InvalidFlowError } from '../problems.ts';

const call = z.strictObject({
  url: z.string(),
  method: z.enum(['GET', 'POST']).optional(),
  tries: z.array(z.int()).optional(),
});

const signatures = new Map([
  ['/call', { input: call }],
  ['/anything', { input: z.unknown() }],
]);

export const read = (content) => readFlowFile(Buffer.from(content), signatures);

/** What a person is told about a file, whether or not it can be opened. */
export function complaintsAbout(content) {
  try {
    return read(content).problems.map(formatProblem);
  } catch (error) {
    if (error instanceof InvalidFlowError) return error.message.split('\n');
    throw error;
  }
}

/** A file whose step "send" goes on at line 6 with the given lines. */
export const withStep = (...lines) =>
  ['millrace: 1', 'steps:', '  - id: approve', '    component: /anything', '  - id: send']
    .concat(lines.map((line) => `    ${line}`))
    .join('\n');
