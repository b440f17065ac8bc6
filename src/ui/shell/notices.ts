import { create } from 'zustand';
import { messageOf } from '../../flow/errors.ts';

export interface Notice {
  text: string;
  /** An error stays until it is closed. */
  tone?: 'error';
  details?: string[];
  action?: { label: string; perform: () => unknown };
  /** A notice replaces an earlier one on its topic. */
  topic: string;
}

const LIFETIME = 7000;

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

export function dismiss(which: Notice | string): void {
  useNotices.setState(({ notices }) => ({
    notices: notices.filter((notice) => notice !== which && notice.topic !== which),
  }));
}

export function notify(text: string, options: Partial<Notice> = {}): void {
  const notice = { text, topic: text, ...options };
  dismiss(notice.topic);
  useNotices.setState(({ notices }) => ({ notices: [...notices.slice(-3), notice] }));
  if (!notice.tone) setTimeout(() => dismiss(notice), LIFETIME);
}

export function reportFailure(error: unknown): void {
  notify(messageOf(error), { tone: 'error' });
}
