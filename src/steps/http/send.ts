import type { StepContext } from '../../engine/step-context.ts';
import { finalFailure } from '../../engine/task.ts';
import { listHeaders, type Answer } from './answer.ts';
import { Client } from './client.ts';
import { Pager } from './paging/all-pages.ts';
import { hasNextPage } from './paging/signs.ts';
import { prepare } from './prepare.ts';
import { isWebAddress, type RequestInput } from './request.ts';
import { peekJson, readAsFile, readAsJson, readAsTable, readAsText, readBody } from './response.ts';

export async function send(given: RequestInput, context: StepContext) {
  const opened = await context.secrets.open(given);
  const { input } = opened;
  if (!isWebAddress(input.url))
    throw finalFailure('INVALID_INPUT', 'With its secrets filled in, "url" is not a web address.');
  const client = new Client(input, context);
  if (input.paging) return new Pager(opened, input.paging, client, context).all();

  const answer = await client.send(await prepare(input, context), opened.fetch);
  const { status, headers } = answer;
  const head = { status, headers: listHeaders(headers) };
  const warning = input.response === 'table' ? await warningOn(answer) : undefined;
  if (warning) context.log(warning);
  return { ...head, body: await bodyOf(answer, input, context), ...(warning && { warning }) };
}

/** A table of the first page looks like the whole listing, and has lost the keys that say it is not. */
async function warningOn(answer: Answer): Promise<string | undefined> {
  return hasNextPage({ body: await peekJson(answer), headers: answer.headers })
    ? 'The answer says that there are more pages. To read them all, choose a kind of paging.'
    : undefined;
}

async function bodyOf(answer: Answer, input: RequestInput, context: StepContext) {
  const { response, fileName, items } = input;
  // An error that the step accepts is seldom in the form that was hoped for.
  switch (answer.status >= 400 || input.method === 'HEAD' ? 'auto' : response) {
    case 'auto':
      return readBody(answer, context, fileName);
    case 'json':
      return readAsJson(answer, context);
    case 'text':
      return readAsText(answer);
    case 'file':
      return readAsFile(answer, context, fileName);
    case 'table':
      return readAsTable(answer, items, context);
  }
}
