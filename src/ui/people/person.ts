import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import type { Person } from '../../sync/presence.ts';
import { newKey } from '../../workspace/keys.ts';

/** Each is dark enough for white text, and unlike the colours that mean a state. */
const COLOURS = {
  Plum: '#a21caf',
  Teal: '#0f766e',
  Violet: '#7c3aed',
  Rose: '#be185d',
  Cobalt: '#0369a1',
  Olive: '#5b6b12',
};
const ANIMALS = ['Heron', 'Otter', 'Dipper', 'Beaver', 'Trout', 'Newt', 'Swan', 'Vole', 'Pike'];

function stranger(): Person {
  const pick = <T>(choices: T[]) => choices[Math.floor(Math.random() * choices.length)] as T;
  const [shade, color] = pick(Object.entries(COLOURS));
  return { device: newKey(), name: `${shade} ${pick(ANIMALS)}`, color };
}

/** Who this browser's user is to others. */
export const usePerson = create<Person>()(
  persist(stranger, { name: 'millrace.person', version: 1 }),
);

// The middleware stores only on a change, and every tab must be the same person.
usePerson.setState({});
