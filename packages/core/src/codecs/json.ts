import { isDate } from '@aulid/platform';
import { AulidError, describe } from '@aulid/pager';

const MAX_DEPTH = 256;

/** Like `JSON.stringify`, but refuses what that would drop, or turn into `null` or `{}`. */
export function stringifyExactly(value: unknown): string {
  assertRepresentable(value, []);
  try {
    return JSON.stringify(value);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new AulidError('LIMIT_EXCEEDED', 'The JSON value is too long for a string.', { cause });
  }
}

function assertRepresentable(input: unknown, path: (string | number)[]): void {
  if (isDate(input) && Number.isNaN(input.getTime())) throw refusal(input, path);
  const value = hasToJson(input) ? input.toJSON(String(path.at(-1) ?? '')) : input;
  // A property that is left out reads back as undefined, so nothing is lost.
  if (value === undefined && typeof path.at(-1) === 'string') return;
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
    return;
  if (!Array.isArray(value) && Object.prototype.toString.call(value) !== '[object Object]') {
    throw refusal(value, path);
  }
  if (path.length === MAX_DEPTH) {
    throw new AulidError('LIMIT_EXCEEDED', `A JSON value may be ${MAX_DEPTH} levels deep, and not circular.`);
  }
  for (const [name, member] of Array.isArray(value) ? value.entries() : Object.entries(value as object)) {
    path.push(name);
    assertRepresentable(member, path);
    path.pop();
  }
}

function hasToJson(value: unknown): value is { toJSON(name: string): unknown } {
  return typeof value === 'object' && typeof (value as { toJSON?: unknown } | null)?.toJSON === 'function';
}

function refusal(value: unknown, path: (string | number)[]): AulidError {
  const where = path.length === 0 ? '' : ` (at ${describe(path.join('.'))})`;
  return new AulidError('INVALID_VALUE', `JSON cannot hold ${describe(value)}${where}.`);
}
