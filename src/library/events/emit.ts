import { messageOf } from '../../flow/errors.ts';

type Emit = (eventType: string, payload?: unknown) => void;

/** An event only reports on the work, so a payload that JSON cannot hold must not fail it. */
export function emitter(note: Emit): Emit {
  return (eventType, payload) => {
    if (typeof eventType !== 'string') {
      throw new TypeError('emit takes the name of the event first, and then its payload.');
    }
    try {
      note(eventType, payload);
    } catch (error) {
      note(eventType, `Left out: it cannot be stored as JSON. ${messageOf(error)}`);
    }
  };
}
