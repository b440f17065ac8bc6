import { Context, LiquidError, toPromise, type Emitter, type Liquid } from 'liquidjs';
import { isObject, type Json } from '../../flow/json.ts';
import { didYouMean } from '../../flow/suggest.ts';
import { isTableHandle } from '../../tables/handle.ts';
import { listRows, type TableContext } from '../../tables/table.ts';
import { counted } from '../../tables/wording.ts';
import type { DateContext } from '../date/reading.ts';
import { textOrFile } from '../file/text-result.ts';
import { formatOfName } from './escapes.ts';
import { liquidFor, TEMPLATE_LIMITS } from './liquid.ts';
import type { TemplateFormat } from './template.ts';

const { seconds, characters, source } = TEMPLATE_LIMITS;
const BLOCKS_PER_TURN = 5000;
const TOO_LONG = `It makes more than ${counted(characters, 'character')}. Give it less data.`;

/** Tables become lists of rows. Notes every name on the way, to suggest for a misspelt one. */
async function opened(value: Json, names: Set<string>, context: TableContext): Promise<unknown> {
  if (typeof value !== 'object' || value === null) return value;
  if (isTableHandle(value)) {
    const { columns, rowCount } = value;
    for (const column of columns) names.add(column);
    return Object.assign(await listRows(value, context), { columns, rowCount });
  }
  const entries: [string, unknown][] = [];
  for (const [key, item] of Object.entries(value)) {
    if (!Array.isArray(value)) names.add(key);
    entries.push([key, typeof item === 'object' ? await opened(item, names, context) : item]);
  }
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

/** A tag alone on its line leaves no empty line. The break moves into it, so lines keep their numbers. */
const withoutTagLines = (template: string) =>
  template.replace(
    /\{%-?\s*raw\s*-?%\}[^]*?(?:endraw|$(?![^]))|^[ \t]*(\{%(?!-?\s*raw\b)(?:(?!%\}|\{%).)*?)(-?%\})[ \t]*\r?\n/gm,
    (all, tag: string | undefined, end: string) => (tag ? `${tag}\n${end}` : all),
  );

/** Lets other runs have a turn between the passes of a long loop, and lets a cancel end it. */
function takeBreaks({ renderer }: Liquid, signal: AbortSignal): void {
  const renderBlock = renderer.renderTemplates.bind(renderer);
  let blocks = 0;
  renderer.renderTemplates = function* (...given) {
    if (++blocks % BLOCKS_PER_TURN === 0) yield new Promise((resume) => setTimeout(resume));
    signal.throwIfAborted();
    return (yield renderBlock(...given)) as unknown;
  };
}

function explained(error: LiquidError, names: Set<string>): string {
  const message = error.message.replace(/, line:\d+, col:\d+$/, '');
  const missing = /^undefined variable: (.*)/.exec(message)?.[1];
  if (missing !== undefined) {
    const hint = didYouMean(missing.replace(/.*\./, ''), names);
    return `The data has no "${missing}".${hint || ' If it may be absent, add | default: "".'}`;
  }
  if (message.includes('render limit')) return `It was stopped at its time limit of ${seconds}s.`;
  if (message.includes('memory alloc limit')) return TOO_LONG;
  if (message.includes('call stack')) return 'Its tags are nested too deeply.';
  return message.replace(/^./, (first) => first.toUpperCase()).replace(/(?<![.?])$/, '.');
}

export async function render(
  job: { template: string; data: Json; format?: TemplateFormat; name?: string },
  context: TableContext & DateContext,
) {
  if (job.template.length > source)
    throw new Error(`A template may have up to ${counted(source, 'character')}.`);
  const liquid = liquidFor(job.format ?? formatOfName(job.name), context);
  takeBreaks(liquid, context.signal);
  const names = new Set(['data']);
  const data = await opened(job.data, names, context);
  const output: Emitter = {
    buffer: '',
    write(text: string) {
      this.buffer += text;
      if (this.buffer.length > characters) throw new Error(TOO_LONG);
    },
  };
  try {
    const parsed = liquid.parse(withoutTagLines(job.template));
    const limits = { renderLimit: seconds * 1000, memoryLimit: characters };
    const scope = { data, ...(isObject(data) && data) };
    const inside = new Context(scope, liquid.options, limits, { liquid });
    await toPromise(liquid.renderer.renderTemplates(parsed, inside, output));
  } catch (cause) {
    if (!(cause instanceof LiquidError)) throw cause;
    const [line = 1] = cause.token.getPosition();
    throw new Error(`Line ${line} of the template: ${explained(cause, names)}`, { cause });
  }
  return textOrFile([output.buffer], job.name, context.blobs);
}
