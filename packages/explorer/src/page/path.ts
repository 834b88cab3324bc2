import type { ExplainStep } from 'aulid/web';
import type { Lookup } from '../source.ts';
import { html, plural } from './dom.ts';
import { modelPlot } from './plots.ts';

const STEP_NAMES: Record<ExplainStep['kind'], string> = {
  metanode: 'Table of roots',
  mixed: 'Page of the router',
  'packed-array': 'Short list',
  'two-layer': 'Small tree',
  branch: 'Branch',
  leaf: 'Leaf',
  overflow: 'Part of the value',
};

/** Draws a lookup: its result, a box for each step, and the model that it used. */
export function drawLookup({ value, blocks, steps, stepsLeftOut }: Lookup): HTMLElement[] {
  const outcome = `${value === undefined ? 'Not found' : 'Found'}, in ${plural(blocks, 'block')} with no cache.`;
  const boxes = steps.map(drawStep);
  if (stepsLeftOut > 0)
    boxes.push(html('li', { class: 'block' }, `and ${plural(stepsLeftOut, 'more step')}`));
  const prediction = steps.at(0)?.prediction;
  return [
    html('p', { class: 'outcome' }, outcome),
    html('ol', { class: 'path' }, ...boxes),
    ...(value === undefined ? [] : [html('p', { class: 'value', tabindex: 0 }, value)]),
    ...(prediction === undefined ? [] : [modelPlot(prediction)]),
  ];
}

function drawStep({ kind, page, reason, prediction }: ExplainStep): HTMLElement {
  return html(
    'li',
    { class: page === undefined ? 'memory' : 'block' },
    html('strong', {}, prediction === undefined ? STEP_NAMES[kind] : 'Model'),
    html('span', {}, page === undefined ? 'in memory' : `reads page ${page.toLocaleString('en')}`),
    html('p', {}, reason),
  );
}
