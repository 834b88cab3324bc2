import type { ExplainStep } from 'aulid/web';
import type { Lookup } from '../source.ts';
import type { TableName } from '../tables.ts';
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
export function drawLookup({ value, blocks, steps, stepsLeftOut }: Lookup, table: TableName): HTMLElement[] {
  const outcome = `${value === undefined ? 'Not found' : 'Found'}, in ${plural(blocks, 'block')} with no cache.`;
  const boxes = steps.map(drawStep);
  if (stepsLeftOut > 0)
    boxes.push(html('li', { class: 'block' }, `and ${plural(stepsLeftOut, 'more step')}`));
  const prediction = steps.at(0)?.prediction;
  const hasTwoParts = table.by !== undefined && value !== undefined;
  return [
    html('p', { class: 'outcome' }, outcome),
    ...(hasTwoParts
      ? [html('p', { class: 'note' }, "The index gives the record's key. A second lookup finds the record.")]
      : []),
    html('ol', { class: 'path' }, ...boxes),
    ...(value === undefined ? [] : [drawValue(value, table)]),
    ...(prediction === undefined ? [] : [modelPlot(prediction)]),
  ];
}

export function valueTitle({ kind }: TableName): string {
  return kind === 'index' ? 'Value' : 'Record';
}

/** A long value scrolls, so the keyboard must be able to reach it. */
function drawValue(value: string, table: TableName): HTMLElement {
  const title = html('span', { class: 'note' }, valueTitle(table));
  return html('div', { class: 'found' }, title, html('p', { class: 'value', tabindex: 0 }, value));
}

function drawStep({ kind, page, reason, prediction }: ExplainStep): HTMLElement {
  return html(
    'li',
    { class: page === undefined ? 'memory' : 'block' },
    html('strong', {}, prediction === undefined ? STEP_NAMES[kind] : 'Model'),
    html('span', {}, page === undefined ? 'in memory' : `reads page ${page}`),
    html('p', {}, reason),
  );
}
