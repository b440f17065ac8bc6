import { useEffect, useEffectEvent, useState } from 'react';
import { messageOf } from '../../flow/errors.ts';

interface Loaded<T> {
  value?: T;
  error?: string;
}

/** Loads whenever `key` changes, and never returns what was loaded for another key. */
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
  return loaded && loaded.key === key ? loaded : {};
}
