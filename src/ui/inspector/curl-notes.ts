import { create } from 'zustand';

/** What the command that was pasted last could not bring along, for the form of its step. */
export const useCurlNotes = create<{ card?: string; notes: string[] }>(() => ({ notes: [] }));
