import { goToPage, usePlace } from '../shell/navigation.ts';

/** For a notice about a full disk. */
export const OPEN_STORAGE = {
  label: 'Make room',
  perform() {
    const { session } = usePlace.getState();
    if (session) goToPage(session.id, 'storage');
  },
};
