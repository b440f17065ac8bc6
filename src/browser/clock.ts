import { systemClock } from '../engine/clock.ts';

const waiting: (() => void)[] = [];
const { port1, port2 } = new MessageChannel();
port1.onmessage = () => waiting.shift()?.();

/** A message comes back at once, where nested timers are held for 4 ms. */
export const clock = systemClock((callback) => {
  waiting.push(callback);
  port2.postMessage(null);
});
