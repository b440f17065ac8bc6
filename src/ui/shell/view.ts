import { create } from 'zustand';
import { persist } from 'zustand/middleware';

export type Panel = 'sidebar' | 'inspector' | 'results';

interface Layout extends Record<Panel, boolean> {
  resultsHeight: number;
  inspectorWidth: number;
  /** The system's, if left out. */
  theme?: 'light' | 'dark';
}

/** How this person has arranged the window. */
export const useLayout = create<Layout>()(
  persist(
    (): Layout => ({
      sidebar: innerWidth >= 1100,
      inspector: innerWidth >= 760,
      results: true,
      resultsHeight: Math.min(340, Math.round(innerHeight * 0.36)),
      inspectorWidth: innerWidth >= 1400 ? 380 : 340,
    }),
    { name: 'millrace.layout', version: 1 },
  ),
);

export function togglePanel(panel: Panel): void {
  useLayout.setState((layout) => ({ [panel]: !layout[panel] }));
}

/** The keys of the selected cards. */
export const useSelection = create<{ cards: string[] }>(() => ({ cards: [] }));

export function select(...cards: string[]): void {
  useSelection.setState({ cards });
}

/** Selects a card, or the flow itself, and makes sure that its form is in sight. */
export function inspect(...cards: string[]): void {
  select(...cards);
  useLayout.setState({ inspector: true });
}

export function useOnlySelected(): string | undefined {
  return useSelection(({ cards }) => (cards.length === 1 ? cards[0] : undefined));
}
