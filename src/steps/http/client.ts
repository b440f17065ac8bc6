import { StepFailure } from '../../engine/outcomes.ts';
import type { StepContext } from '../../engine/step-context.ts';
import { asMilliseconds, formatDuration } from '../../flow/duration.ts';
import { messageOf } from '../../flow/errors.ts';
import { answerOf, callOf, type Answer } from './answer.ts';
import { droppedHeadersNote, hiddenHeaderNote } from './browser-limits.ts';
import { linesFor } from './lines.ts';
import type { Outgoing } from './prepare.ts';
import { IDEMPOTENT, type RequestInput } from './request.ts';
import { startOf } from './response.ts';
import { retryAfterOf } from './retry-after.ts';
import { SilenceWatch } from './silence.ts';
import { StreamedBody } from './streamed-body.ts';

const USUAL_SILENCE = 300_000;
/** The server is rightly silent during an upload, which may be as slow as this. */
const BYTES_PER_MILLISECOND = 10;
/** Pauses in here are not on record, so they are few and short. Longer ones are for `retry`. */
const MOST_PAUSES = 3;
const LONGEST_PAUSE = 60_000;
const USUAL_HOLD = 1000;

/** Every request of one attempt goes through here: it waits its turn, and a refusal throws. */
export class Client {
  readonly isInBrowser: boolean;
  private readonly dropped: string | undefined;
  private answered = 0;

  constructor(
    private readonly input: RequestInput,
    private readonly context: StepContext,
  ) {
    this.isInBrowser = !context.machine;
    const names = Object.keys(input.headers ?? {});
    if (input.auth?.type === 'header') names.push(input.auth.name ?? '');
    this.dropped = this.isInBrowser ? droppedHeadersNote(names) : undefined;
    if (this.dropped) context.log(this.dropped);
    const { url, query, headers, auth } = input;
    const holed = Object.entries({ url, query, headers, auth }).find(([, value]) =>
      /\{\{[^{}]{1,100}\}\}/.test(JSON.stringify(value ?? '')),
    );
    if (holed)
      context.log(
        `"${holed[0]}" has {{ … }}, which is sent as written. To fill it in, make it a template.`,
      );
  }

  async send(
    request: Outgoing,
    fetch: StepContext['fetch'],
    expected: number[] = [],
  ): Promise<Answer> {
    const { context, input } = this;
    const lines = linesFor(request.url.origin, input.rateLimit);
    for (let pauses = 0; ; pauses++) {
      for (const [key, interval] of lines) await context.pace(key, interval);
      const answer = await this.exchange(request, fetch);
      const { status, headers, call } = answer;
      const isBusy = status === 429 || status === 503;
      const pause = isBusy ? retryAfterOf(headers, context.now()) : undefined;
      if (status === 429) {
        const hold = Math.min(pause ?? USUAL_HOLD, LONGEST_PAUSE);
        for (const [key] of lines) context.holdBack(key, hold);
      }
      if (status < 400 || [...expected, ...(input.acceptStatus ?? [])].includes(status)) {
        this.answered++;
        return answer;
      }

      const said = await startOf(answer);
      if (pause === undefined || pauses === MOST_PAUSES || !this.mayRepeat(request, pause)) {
        const refusal = `answered ${`${status} ${answer.response.statusText}`.trim()}${said ? `: ${said}` : '.'}`;
        const message = [`${call} ${refusal}`, this.adviceOn(status, pause)].join('\n').trim();
        throw new StepFailure(message, { details: { status }, retryAfter: pause });
      }
      context.log(`${call} answered ${status}. Waited ${formatDuration(pause)}, as it asked.`);
      await context.sleep(pause);
    }
  }

  isHarmless({ method }: Outgoing): boolean {
    return IDEMPOTENT.has(method) || this.context.idempotencyKey !== undefined;
  }

  /** A step's own `retry` decides instead, except among pages, of which many would use it up. */
  private mayRepeat(request: Outgoing, pause: number): boolean {
    const { hasRetry, timeout = Infinity } = this.context;
    const isShort = pause <= LONGEST_PAUSE && pause < timeout;
    return this.isHarmless(request) && isShort && (!hasRetry || this.answered > 0);
  }

  private adviceOn(status: number, pause: number | undefined): string {
    if (pause !== undefined) {
      const advice = this.context.hasRetry ? '' : ' With retries, the step would wait that long.';
      return `It asks for a pause of ${formatDuration(pause)}.${advice}`;
    }
    if (status < 404 && this.dropped) return this.dropped;
    if (status === 401)
      return 'The server wants a valid token or key. Check the authentication, which may have expired.';
    if (status !== 429) return '';
    const hidden = this.isInBrowser ? ` ${hiddenHeaderNote('Retry-After')}` : '';
    return `It does not say how long to wait. Give the step retries and a rate limit.${hidden}`;
  }

  private async exchange({ method, url, headers, content }: Outgoing, fetch: StepContext['fetch']) {
    const { context, input } = this;
    const call = callOf(method, url);
    const limit = asMilliseconds(input.idleTimeout) ?? (context.timeout ? Infinity : USUAL_SILENCE);
    const silence = new SilenceWatch(limit, context.signal);
    const size = typeof content === 'string' ? content.length : (content?.size ?? 0);
    const sending = fetch(url, {
      method,
      headers,
      body: content as BodyInit | undefined,
      ...(content instanceof StreamedBody && { duplex: 'half' }),
      signal: silence.signal,
      credentials: 'omit',
      referrerPolicy: 'no-referrer',
    });
    const response = await silence
      .during(sending, size / BYTES_PER_MILLISECOND)
      .catch((cause: unknown) => {
        if (cause instanceof StepFailure) throw cause;
        throw new Error(`${call} got no answer: ${messageOf(cause)}`, { cause });
      });
    const progress = input.paging ? undefined : context.progress;
    const { maxMegabytes } = input;
    return answerOf(response, { call, url, maxMegabytes, silence, progress });
  }
}
