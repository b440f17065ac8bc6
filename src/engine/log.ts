export const MAX_LOG_LINES = 200;
export const MAX_LOG_LINE = 1000;

/** What one attempt logged. It goes into the journal, so it is bounded. */
export class StepLog {
  lines: string[] | undefined;

  readonly add = (line: string): void => {
    this.lines ??= [];
    if (this.lines.length < MAX_LOG_LINES) {
      this.lines.push(line.length > MAX_LOG_LINE ? `${line.slice(0, MAX_LOG_LINE)}…` : line);
    } else {
      this.lines[MAX_LOG_LINES] = `Only the first ${MAX_LOG_LINES} lines are kept.`;
    }
  };
}
