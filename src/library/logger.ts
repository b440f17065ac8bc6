import type { Logger } from './types.ts';

const LEVELS = ['debug', 'info', 'warn', 'error'] as const;
export type LogLevel = (typeof LEVELS)[number];

/** Writes to the console what is at `level` or above. */
export class ConsoleLogger implements Logger {
  constructor(
    private readonly prefix = '[workflow]',
    private readonly level: LogLevel = 'info',
  ) {}

  debug(message: string, ...args: unknown[]): void {
    this.write('debug', message, args);
  }

  info(message: string, ...args: unknown[]): void {
    this.write('info', message, args);
  }

  warn(message: string, ...args: unknown[]): void {
    this.write('warn', message, args);
  }

  error(message: string, ...args: unknown[]): void {
    this.write('error', message, args);
  }

  private write(level: LogLevel, message: string, args: unknown[]): void {
    if (LEVELS.indexOf(level) < LEVELS.indexOf(this.level)) return;
    console[level](`${this.prefix} [${level.toUpperCase()}]`, message, ...args);
  }
}

const ignore = () => undefined;

export class SilentLogger implements Logger {
  debug: Logger['debug'] = ignore;
  info: Logger['info'] = ignore;
  warn: Logger['warn'] = ignore;
  error: Logger['error'] = ignore;
}

function loggerOf(write: (level: LogLevel, message: string, args: unknown[]) => void): Logger {
  const at =
    (level: LogLevel) =>
    (message: string, ...args: unknown[]) =>
      write(level, message, args);
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}

/** Puts the run, and the step if there is one, before each message. */
export function createScopedLogger(logger: Logger, runId: string, stepKey?: string): Logger {
  const scope = `[run:${runId}]${stepKey ? `[step:${stepKey}]` : ''}`;
  return loggerOf((level, message, args) => logger[level](`${scope} ${message}`, ...args));
}

/** Calls a program's function whose failure must harm nothing else. It starts at once. */
export async function contained(work: () => unknown, report: (error: unknown) => void) {
  try {
    await work();
  } catch (error) {
    report(error);
  }
}

/** A logger that fails leaves nowhere to say so. */
export function harmless(logger: Logger): Logger {
  return loggerOf(
    (level, message, args) => void contained(() => logger[level](message, ...args), ignore),
  );
}
