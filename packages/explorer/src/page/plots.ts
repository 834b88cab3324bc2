// The two plots. Their coordinates are percentages, so they fit any width and their text keeps its size.
import type { ExplainStep } from 'aulid/web';
import type { Spread } from '../source.ts';
import { html, plural, svg } from './dom.ts';

type Point = readonly [across: number, up: number];
type Prediction = NonNullable<ExplainStep['prediction']>;

/** With more parts than this, most would have only a point or two. */
const MAX_SHOWN_PARTS = 48;

const x = (across: number): string => `${(100 * across).toFixed(2)}%`;
const y = (up: number): string => x(1 - up);

function line(kind: string, [fromAcross, fromUp]: Point, [toAcross, toUp]: Point): SVGElement {
  return svg('line', { class: kind, x1: x(fromAcross), y1: y(fromUp), x2: x(toAcross), y2: y(toUp) });
}

function dot(kind: string, [across, up]: Point, radius: number): SVGElement {
  return svg('circle', { class: kind, cx: x(across), cy: y(up), r: radius });
}

function plot(
  label: string,
  marks: SVGElement[],
  up: string[],
  across: string[],
  caption: string,
): HTMLElement {
  const axis = (kind: string, texts: string[]): HTMLElement =>
    html('div', { class: kind }, ...texts.map((text) => html('bdi', {}, text)));
  const grid = [0, 0.5, 1].map((level) => line('grid', [0, level], [1, level]));
  return html(
    'figure',
    {},
    axis('up', up),
    svg('svg', { role: 'img', 'aria-label': label }, ...grid, ...marks),
    axis('across', across),
    html('figcaption', {}, caption),
  );
}

/** The share of the keys that lie below each key. This is the curve that a learned index models. */
export function spreadPlot(spread: Spread, chosen: number | undefined): HTMLElement {
  const { points } = spread;
  const at = (index: number): Point => [points[index].place, index / Math.max(points.length - 1, 1)];
  const parts = [...new Set(points.map(({ part }) => part))];
  const showsParts = parts.length > 1 && parts.length <= MAX_SHOWN_PARTS;
  const curve = points.slice(1).map(({ part }, index) => {
    const isOdd = showsParts && parts.indexOf(part) % 2 === 1;
    return line(isOdd ? 'curve odd' : 'curve', at(index), at(index + 1));
  });
  const marks = [line('guide', [0, 0], [1, 1]), ...curve];
  if (chosen !== undefined) marks.push(dot('chosen', at(chosen), 6));
  const ends = [points[0].key, points[points.length - 1].key];
  const label = `The share of the keys below each key, from ${ends.join(' to ')}`;
  return plot(label, marks, ['100%', '50%', '0%'], ends, captionOf(spread, showsParts));
}

function captionOf({ points, models, hasRuns }: Spread, showsParts: boolean): string {
  const blocks = points.reduce((sum, point) => sum + point.blocks, 0) / points.length;
  return [
    'The share of the keys that lie below each key. Even keys would follow the dashed line.',
    models !== undefined && `The router has ${plural(models, 'model')}.`,
    showsParts && `The colour changes with each ${models === undefined ? 'page of the router' : 'model'}.`,
    hasRuns && 'A run of equal keys counts as one leaf, however long it is.',
    `Lookups of ${plural(points.length, 'sampled key')} read ${blocks.toFixed(2)} blocks on average.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** One model: its line, the true bounds of its leaves, and the key. */
export function modelPlot({ group, groups, bytes, leaves, leaf, line: model }: Prediction): HTMLElement {
  const name = `Model ${(group + 1).toLocaleString('en')} of ${groups.toLocaleString('en')}`;
  const size = `${name} covers ${leaves.length} ${leaves.length === 1 ? 'leaf' : 'leaves'} in ${plural(bytes, 'byte')}.`;
  if (model === undefined)
    return html('p', { class: 'note' }, `${size} No line fits them, so it lists their bounds.`);

  const { bounds, slope, key, errorBits } = model;
  const last = Math.max(bounds.length - 1, 1);
  const [least, greatest] = [Math.min(key, 0), Math.max(key, slope * last, ...bounds)];
  const across = (position: number): number => (position - least) / (greatest - least || 1);
  const marks = [
    line('guide', [across(0), 0], [across(slope * last), 1]),
    line('key', [across(key), 0], [across(key), 1]),
    ...bounds.flatMap((bound, index) => {
      const point: Point = [across(bound), index / last];
      const error = line('error', [across(slope * index), index / last], point);
      return [error, leaves[index] === leaf ? dot('chosen', point, 6) : dot('bound', point, 3)];
    }),
  ];
  const caption =
    `${size} The dashed line predicts where each leaf ends, and ${errorBits}-bit errors correct it to the dots. ` +
    'The upright line is the key.';
  return plot(`${name}, and the key`, marks, [`leaf ${leaves.length}`, 'leaf 1'], [], caption);
}
