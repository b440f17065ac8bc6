import { useEffect, useReducer } from 'react';
import { runClient } from '../device.ts';
import { Page } from '../shell/page.tsx';
import { DamageSection } from './damage-section.tsx';
import { PersistenceSection } from './persistence-section.tsx';
import { RetentionSection } from './retention-section.tsx';
import { SpaceSection } from './space-section.tsx';
import './storage.css';

/** Measuring reads every journal, so runs that keep ending must not keep it busy. */
const CALM = 1500;

export default function StoragePage() {
  const [revision, onChange] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    let due: ReturnType<typeof setTimeout> | undefined;
    const stop = runClient.listen((news) => {
      const hasEnded = news.type === 'committed' && news.append.summary?.endedAt !== undefined;
      if (!hasEnded && news.type !== 'deleted') return;
      clearTimeout(due);
      due = setTimeout(onChange, CALM);
    });
    return () => {
      stop();
      clearTimeout(due);
    };
  }, []);

  return (
    <Page intro="What this browser keeps for all of its workspaces. Nothing here affects another device.">
      <SpaceSection revision={revision} onChange={onChange} />
      <RetentionSection revision={revision} onChange={onChange} />
      <PersistenceSection />
      <DamageSection />
    </Page>
  );
}
