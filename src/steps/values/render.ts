import { LiquidError, toPromise, type Emitter, type Liquid } from 'liquidjs';
import { isObject, type Json } from '../../flow/json.ts';
import { didYouMean } from '../../flow/suggest.ts';
import type { TableContext } from '../../tables/table.ts';
import { counted } from '../../tables/wording.ts';
import type { DateContext } from '../date/reading.ts';
import { textOrFile } from '../file/text-result.ts';
import { formatOfName } from './escapes.ts';
import { liquidFor, TEMPLATE_LIMITS } from './liquid.ts';
import { opened, WatchfulContext } from './template-data.ts';
import type { TemplateFormat } from './template.ts';

const { seconds, characters, source } = TEMPLATE_LIMITS;
const BLOCKS_PER_TURN = 5000;
const TOO_LONG = `It makes more than ${counted(characters, 'character')}. Give it less data.`;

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

/** What people bring along from JavaScript, Jinja and Handlebars, by Liquid's complaint about it. */
const ADVICE: [RegExp, string][] = [
  [
    /^expected "\|"/i,
    'Liquid has no such sign. Calculate with filters, as in {{ a | plus: 1 }}, and write conditions with ==, !=, <, >, and, or and not.',
  ],
  [/^unexpected "if|^tag "(?:elif|elseif)"/i, 'Write {% elsif … %} for "else if".'],
  [
    /^invalid value expression: "[#/]/i,
    'Write blocks as {% for row in rows %}…{% endfor %} and {% if a %}…{% endif %}.',
  ],
];

/** Whether the tag at that place has the name without quotes. */
function isAround(template: string, at: number, name: string): boolean {
  const tag = template.slice(template.lastIndexOf('{', at), template.indexOf('}', at));
  return tag.replace(/"[^"]*"|'[^']*'/g, '').includes(name);
}

function explained(error: LiquidError, names: Set<string>): string {
  const message = error.message.replace(/, line:\d+, col:\d+$/, '');
  const missing = /^undefined variable: (.*)/.exec(message)?.[1];
  if (missing !== undefined) {
    const { input, begin } = error.token;
    const spaced = [...names].find((name) => name.includes(' ') && isAround(input, begin, name));
    if (spaced) return `Write a name with spaces in brackets, as in row["${spaced}"].`;
    const hint = didYouMean(missing.replace(/.*\./, ''), names);
    return `The data has no "${missing}".${hint || ' If it may be absent, add | default: "".'}`;
  }
  const advice = ADVICE.find(([complaint]) => complaint.test(message))?.[1];
  if (advice) return advice;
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
    const inside = new WatchfulContext(scope, liquid.options, limits, { liquid });
    inside.names = names;
    await toPromise(liquid.renderer.renderTemplates(parsed, inside, output));
    for (const name of inside.absent)
      context.log(
        `"${name}" is nowhere in the data, so it counted as missing.${didYouMean(name, names)}`,
      );
  } catch (cause) {
    if (!(cause instanceof LiquidError)) throw cause;
    const [line = 1] = cause.token.getPosition();
    throw new Error(`Line ${line} of the template: ${explained(cause, names)}`, { cause });
  }
  return textOrFile([output.buffer], job.name, context.blobs);
}
