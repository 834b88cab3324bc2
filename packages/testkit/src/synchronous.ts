import { types } from 'node:util';
import { AulidError } from '@aulid/pager';

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** What an async function does after its first `await` would come too late to fail a test. A generator never runs. */
export function requireSynchronous<T>(name: string, result: T, advice = ''): T {
  if (!isThenable(result) && !types.isGeneratorObject(result)) return result;
  // The error below fails the test, and a rejection would only hide its cause.
  if (isThenable(result)) result.then(undefined, () => {});
  throw new AulidError('MISUSE', `${name} must be synchronous.${advice}`);
}
