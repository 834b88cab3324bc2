import test from 'ava';
import { testConfigurations } from '../../../test/index/model.ts';

// Long values make few pairs to a leaf, so that a few thousand pairs grow deep routers.
const values = 'string';
const CONVERSIONS = [
  'toData',
  'toPacked8',
  'toPacked16',
  'toPacked32',
  'toTwoLayer',
  'toMixed',
  'shrinks',
  'rebuilds',
];

testConfigurations(test, [
  {
    structure: 'btree',
    values,
    runs: 25,
    reaches: ['leafBorrows', 'branchSplits', 'branchMerges', 'branchBorrows', 'rootSplits', 'rootCollapses'],
  },
  { values, runs: 25, reaches: ['toPacked32', 'toTwoLayer', 'rebuilds', 'segmentAppends', 'segmentMerges'] },
  { values, tuning: 'paper', reaches: CONVERSIONS },
  { values, tuning: 'paper', pageSize: 1024, maxBatch: 3000, runs: 6, reaches: ['toPacked64'] },
  { values, tuning: { alpha: 1, beta: 4 }, runs: 20, reaches: [...CONVERSIONS, 'toTallTree'] },
  { values, tuning: { alpha: 0, beta: 1 }, reaches: ['rebuilds'] },
  { values, tuning: { scanForward: false } },
  { values, tuning: { inlineConflicts: false }, reaches: CONVERSIONS },
  { values, tuning: { fences: false } },
  { values, tuning: { segmentedRoot: false } },
  { values, tuning: { fulfill: true, fences: false, inlineConflicts: false, segmentedRoot: false } },
  { values, tuning: { scanForward: false, fences: false, inlineConflicts: false, segmentedRoot: false } },
]);
