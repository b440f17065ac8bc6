import { onTestFinished } from 'vitest';
import { systemClock } from '../../engine/clock.ts';
import { inProcessSandbox } from '../../steps/sandbox/testing/in-process.ts';
import { SilentLogger } from '../logger.ts';
import { PortableWorkflowEngine } from '../workflow-engine.ts';

/** The library's engine without a build: its sandbox runs on the test's own thread. */
export function testEngine({ clock = systemClock(setImmediate), ...config } = {}) {
  const platform = { clock, fetch, sandbox: inProcessSandbox() };
  const engine = new PortableWorkflowEngine({ logger: new SilentLogger(), ...config }, platform);
  onTestFinished(() => crash(engine));
  return engine;
}

/** Leaves its runs as a killed process would: the steps at work have an intent and no result. */
export const crash = (engine) => engine.shutdown({ drain: true, timeout: 0 });
