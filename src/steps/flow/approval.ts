import { z } from 'zod';
import type { Answer } from '../../engine/journal.ts';
import { SkipDependants, StepFailure, Wait } from '../../engine/outcomes.ts';
import { defineStep } from '../../engine/step-type.ts';
import { textOf } from '../card-text.ts';
import { formFields, schemaOfFields, valuesOf } from './form-fields.ts';
import { anyValue, endOf, timedOut, timeoutInput } from './inputs.ts';

const question = {
  message: z
    .string()
    .min(1, 'is not filled in')
    .max(10_000)
    .meta({ title: 'Message', description: 'What the person is asked.' }),
  details: anyValue
    .optional()
    .meta({ title: 'Details', description: 'Data to show with it, such as a table.' }),
};

const onRefusal = (title: string) =>
  z
    .enum(['skip', 'fail', 'continue'])
    .prefault('skip')
    .meta({
      title,
      labels: { skip: 'Skip the steps after it', fail: 'Fail', continue: 'Go on' },
    });

const NO_ANSWER = 'Nobody answered in time.';

function refused(
  result: unknown,
  choice: 'skip' | 'fail' | 'continue',
  verb: string,
  answer?: Answer,
) {
  const reason = answer
    ? `was ${verb}${answer.by ? ` by ${answer.by}` : ''}`
    : 'got no answer in time';
  if (choice === 'skip') return new SkipDependants(result, reason);
  if (choice === 'continue') return result;
  const message = `It ${reason}${answer?.comment ? `: ${answer.comment}` : '.'}`;
  throw new StepFailure(message, { code: 'REJECTED', retry: false });
}

export const approval = defineStep({
  name: '/flow/approval',
  title: 'Ask for approval',
  description:
    'Waits until a person approves or rejects. By default a rejection skips the steps that depend on it.',
  family: 'Waits',
  input: z.strictObject({
    ...question,
    onReject: onRefusal('If it is rejected'),
    timeout: timeoutInput,
    onTimeout: z
      .enum(['fail', 'reject', 'approve'])
      .prefault('fail')
      .meta({
        title: 'If nobody answers in time',
        labels: { fail: 'Fail', reject: 'Count it as rejected', approve: 'Count it as approved' },
      }),
  }),
  output: z
    .unknown()
    .meta({ description: '`{ approved, by, comment, timedOut }`.', verdict: true }),
  initial: { message: 'Go on?' },
  describe: ({ message }) => textOf(message),

  run: ({ message, timeout }, { now }) =>
    Promise.resolve(new Wait(endOf(timeout, now()), { kind: 'approval', message })),

  wake({ onReject, onTimeout }, wakening) {
    const answer = wakening.kind === 'answer' ? wakening.answer : undefined;
    if (!answer && onTimeout === 'fail') throw timedOut(NO_ANSWER);
    const { approved = onTimeout === 'approve', by = null, comment = null } = answer ?? {};
    const result = { approved, by, comment, timedOut: !answer };
    return approved ? result : refused(result, onReject, 'rejected', answer);
  },
});

export const form = defineStep({
  name: '/flow/form',
  title: 'Ask with a form',
  description: 'Waits until a person fills in a form, or declines to.',
  family: 'Waits',
  input: z.strictObject({
    ...question,
    fields: formFields
      .min(1)
      .meta({ title: 'Fields', description: 'What is asked for.', ordered: true }),
    onDecline: onRefusal('If it is declined'),
    timeout: timeoutInput,
    onTimeout: z
      .enum(['fail', 'decline'])
      .prefault('fail')
      .meta({
        title: 'If nobody answers in time',
        labels: { fail: 'Fail', decline: 'Count it as declined' },
      }),
  }),
  output: z
    .unknown()
    .meta({ description: 'An object with a key for each field. Null if it was declined.' }),
  initial: { message: 'Please fill this in.', fields: [{ name: 'answer', type: 'text' }] },
  describe: ({ message }) => textOf(message),

  run({ message, fields, timeout }, { now }) {
    const awaits = { kind: 'form', message, schema: schemaOfFields(fields) } as const;
    return Promise.resolve(new Wait(endOf(timeout, now()), awaits));
  },

  wake({ fields, onDecline, onTimeout }, wakening) {
    const answer = wakening.kind === 'answer' ? wakening.answer : undefined;
    if (!answer && onTimeout === 'fail') throw timedOut(NO_ANSWER);
    return answer?.approved
      ? valuesOf(fields, answer.values)
      : refused(null, onDecline, 'declined', answer);
  },
});
