import type { Opened } from '../../../engine/secrets/guard.ts';
import type { StepContext } from '../../../engine/step-context.ts';
import { type Path } from '../../../flow/json.ts';
import { formatPath, valueAt } from '../../../flow/path.ts';
import { answerOf, type Answer } from '../answer.ts';
import { detectItems, itemsOf } from './items.ts';
import type { Paging } from '../options.ts';
import { pathIn } from './places.ts';
import type { RequestInput } from '../request.ts';
import { readAsJson } from '../response.ts';
import type { PageRecord } from './listing.ts';
import { linkFrom } from './page-input.ts';
import { signsOf } from './signs.ts';

interface Reading {
  opened: Opened<RequestInput>;
  paging: Paging;
  context: StepContext;
}

/** Stores a page's items. `itemsAt` is where the pages before it had theirs. */
export async function readPage(
  answer: Answer,
  itemsAt: Path | undefined,
  { opened, paging, context }: Reading,
): Promise<PageRecord & { warning?: string }> {
  const { call, response } = answer;
  const advice = 'Ask the server for smaller pages.';
  // A link or cursor may echo a secret, and then works only as it came.
  const asItCame =
    paging.by === 'link' || paging.by === 'cursor' ? opened.original(response) : undefined;
  const body = await readAsJson(answer, context, advice).catch((error: unknown) => {
    asItCame?.body?.cancel().catch(() => undefined);
    throw error;
  });
  const original = asItCame && answerOf(asItCame, { call, url: answer.url });
  const { next, ...signs } = signsOf(
    original
      ? { body: await readAsJson(original, context, advice), headers: original.headers }
      : { body, headers: answer.headers },
    paging,
  );

  const place = opened.input.items;
  const path = itemsAt ?? (place ? pathIn(body, place) : detectItems(body, call));
  const items = itemsOf(body, path, call, !itemsAt);
  const { id: blob } = await context.blobs.putJson(items);
  const isLink = paging.by === 'link' && original;
  const isLeftOut = body !== null && path && valueAt(body, path) === undefined;
  return {
    blob,
    count: items.length,
    itemsAt: path,
    ...signs,
    next:
      typeof next === 'string'
        ? opened.seal(isLink ? linkFrom(next, original.url).href : next)
        : next,
    warning: isLeftOut
      ? `The last answer has nothing at "${formatPath(path)}", and was taken for an empty page.`
      : undefined,
  };
}
