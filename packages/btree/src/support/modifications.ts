import { Counters } from '@aulid/core';

const MODIFICATIONS_OFFSET = 8;
const MODIFICATIONS = [
  'branchSplits',
  'branchMerges',
  'branchBorrows',
  'rootSplits',
  'rootCollapses',
] as const;

export type Modification = (typeof MODIFICATIONS)[number];

/** The counts that both kinds of B+-tree keep in their state. */
export function modificationsIn(state: DataView): Counters<Modification> {
  return new Counters(state, MODIFICATIONS_OFFSET, MODIFICATIONS);
}
