import { useEffect, useEffectEvent, useState } from 'react';
import { messageOf } from '../../flow/errors.ts';

interface Loaded<T> {
  value?: T;
  error?: string;
  /** The last value that was loaded, for this key or an earlier one. */
  latest?: T;
}

/** Loads whenever `key` changes, and never gives as `value` what was loaded for another key. */
export function useLoaded<T>(key: unknown, load: () => Promise<T>): Loaded<T> {
  const [loaded, setLoaded] = useState<Loaded<T> & { key: unknown }>();
  const start = useEffectEvent(load);
  useEffect(() => {
    let wanted = true;
    start().then(
      (value) => wanted && setLoaded({ key, value }),
      (error: unknown) => wanted && setLoaded({ key, error: messageOf(error) }),
    );
    return () => {
      wanted = false;
    };
  }, [key]);
  return { ...(loaded?.key === key && loaded), latest: loaded?.value };
}
