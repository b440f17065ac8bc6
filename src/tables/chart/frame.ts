import { element, FONT_SIZE, label, tooltip, widthOf, type Markup } from './svg.ts';

export const WIDTH = 760;
export const MARGIN = 20;
export const LINE_HEIGHT = 20;

/** What is drawn below the title and legend, from 0 down to `height`. */
export interface Drawing {
  height: number;
  parts: Markup[];
}

/** Neighbours differ in lightness as well as hue, and all show on white and on near black. */
const COLOURS = [
  '#5b6be0',
  '#e8912d',
  '#1fa088',
  '#d9517a',
  '#4db3e6',
  '#9a6b3f',
  '#a865d6',
  '#8fb339',
  '#c94436',
  '#2d7fa3',
  '#d4b22c',
  '#8a8fa0',
];

export const colourOf = (index: number) => COLOURS[index % COLOURS.length];

// The light colours are attributes, for programs that ignore style sheets.
export const QUIET = { class: 'quiet', fill: '#5f6372' };
export const GRID = { class: 'grid', stroke: '#e4e5ea' };
export const AXIS = { class: 'axis', stroke: '#9a9eae' };
export const GAP = { class: 'gap', stroke: '#ffffff' };
const DARK =
  '@media (prefers-color-scheme:dark){.paper{fill:#1a1b20}.ink{fill:#e9eaee}.quiet{fill:#a0a4b2}.grid{stroke:#2d2f37}.axis{stroke:#666a7a}.gap{stroke:#1a1b20}}';

export const swatch = (x: number, y: number, index: number) =>
  element('rect', { x, y: y - 9, width: 10, height: 10, rx: 2, fill: colourOf(index) });

function legendOf(names: string[], top: number): Drawing {
  let [x, y] = [MARGIN, top + FONT_SIZE];
  const parts = names.flatMap((name, index) => {
    const room = Math.min(widthOf(name), 220);
    if (x + 15 + room > WIDTH - MARGIN) [x, y] = [MARGIN, y + LINE_HEIGHT];
    const entry = [swatch(x, y, index), label(name, room, { x: x + 15, y })];
    x += room + 31;
    return entry;
  });
  return { parts, height: names.length > 0 ? y + 14 : top };
}

/** A whole SVG document, which refers to nothing outside itself. */
export function framed(title: string, legend: string[], summary: string, drawing: Drawing): string {
  const head = legendOf(legend, 46);
  const height = Math.ceil(head.height + drawing.height + MARGIN / 2);
  const heading = { x: MARGIN, y: 30, 'font-size': 15, 'font-weight': 600 };
  const { xml } = element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      width: WIDTH,
      height,
      viewBox: `0 0 ${WIDTH} ${height}`,
      role: 'img',
      'font-family': 'Inter, system-ui, Helvetica, Arial, sans-serif',
      'font-size': FONT_SIZE,
    },
    tooltip(title),
    element('desc', {}, summary),
    element('style', {}, DARK),
    element('rect', { class: 'paper', width: WIDTH, height, fill: '#ffffff' }),
    element(
      'g',
      { class: 'ink', fill: '#1b1c23' },
      label(title, WIDTH - 2 * MARGIN, heading, 16),
      head.parts,
      element('g', { transform: `translate(0 ${head.height})` }, drawing.parts),
    ),
  );
  return `${xml}\n`;
}
