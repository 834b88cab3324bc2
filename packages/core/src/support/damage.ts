import { AulidError } from '@aulid/pager';

/** The error for a broken invariant that is no one page's fault. */
export function damaged(problem: string): AulidError {
  return new AulidError('CORRUPT', `The index is damaged: ${problem}.`);
}
