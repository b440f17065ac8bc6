import { afterEach, expect, it, vi } from 'vitest';
import { ConsoleLogger, createScopedLogger, SilentLogger } from './logger.ts';

afterEach(() => void vi.restoreAllMocks());

it('writes what is at its level or above, with its prefix and scope', () => {
  const lines = [];
  for (const level of ['debug', 'info', 'warn', 'error']) {
    vi.spyOn(console, level).mockImplementation((...parts) => lines.push(parts.join('|')));
    new SilentLogger()[level]('never');
  }
  new ConsoleLogger().debug('hidden');
  createScopedLogger(new ConsoleLogger(), 'r').warn('100%d', 1);
  createScopedLogger(new ConsoleLogger('[app]', 'debug'), 'r', 's').debug('shown');
  expect(lines).toEqual([
    '[workflow] [WARN]|[run:r] 100%d|1',
    '[app] [DEBUG]|[run:r][step:s] shown',
  ]);
});
