import { z } from 'zod';
import { isDocument } from '../../documents/handle.ts';
import { storeDocument } from '../../documents/store.ts';
import type { StepContext } from '../../engine/step-context.ts';
import type { Status } from '../../engine/step-type.ts';
import { messageOf } from '../../flow/errors.ts';
import type { Json } from '../../flow/json.ts';
import { encodeBody } from '../http/body.ts';
import { draftFrom, PAGE_MARK } from './docling-result.ts';
import { connect } from './docling-server.ts';
import type { DoclingInput } from './docling.ts';

const taskSchema = z.object({
  task_id: z.string().min(1),
  task_status: z.string().optional(),
  error_message: z.string().nullish(),
});

function taskIn(answer: Json) {
  const { data } = taskSchema.safeParse(answer);
  if (data) return data;
  throw new Error('The server named no task. Is "url" the address of docling-serve?');
}

function formOf({ file, ocr, languages = [], options }: DoclingInput, context: StepContext) {
  const body = {
    do_ocr: ocr !== 'never',
    force_ocr: ocr === 'always',
    ocr_lang: languages,
    image_export_mode: 'placeholder',
    include_images: false,
    ...options,
    // Only the JSON says which pages the marks in the Markdown stand between.
    to_formats: ['md', 'json'],
    md_page_break_placeholder: PAGE_MARK,
    files: file,
  };
  return encodeBody({ body, bodyType: 'multipart', longNumbers: 'text' }, null, context);
}

const keep = async ({ file }: DoclingInput, result: Json, context: StepContext) =>
  storeDocument(file.name, draftFrom(file.name, result, context.log), context);

/** Gives the ticket: the server's task, or the document if the server can only convert at once. */
export async function submit(input: DoclingInput, context: StepContext) {
  const call = await connect(input, context);
  const form = await formOf(input, context);
  const answer = await call('convert/file/async', form);
  if (answer.status !== 404 && answer.status !== 405)
    return { task_id: taskIn(answer.json()).task_id };
  return keep(input, (await call('convert/file', form)).json(), context);
}

export async function check(
  input: DoclingInput,
  context: StepContext,
  ticket: Json | undefined,
): Promise<Status> {
  if (ticket === undefined) return { state: 'absent' };
  if (isDocument(ticket)) return { state: 'done' };
  const call = await connect(input, context);
  const id = encodeURIComponent(taskIn(ticket).task_id);

  const polled = await call(`status/poll/${id}`);
  const task = polled.status === 404 ? undefined : taskIn(polled.json());
  if (task?.task_status === 'failure') {
    const why = task.error_message?.slice(0, 500) ?? "The server's log says why.";
    return { state: 'failed', message: `Docling could not convert "${input.file.name}". ${why}` };
  }
  if (task && !task.task_status?.endsWith('success')) return { state: 'pending' };

  const fetched = task && (await call(`result/${id}`));
  if (!fetched || fetched.status === 404) {
    const message =
      'The server no longer has the task, as after a restart. Retry, to send the file again.';
    return { state: 'failed', message };
  }
  // What is thrown here is asked again, which helps only with the network.
  const result = fetched.json();
  return keep(input, result, context).then(
    (converted): Status => ({ state: 'done', result: converted }),
    (error: unknown): Status => {
      context.signal.throwIfAborted();
      return { state: 'failed', message: messageOf(error) };
    },
  );
}
