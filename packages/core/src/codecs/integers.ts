import { AulidError, describe, type ErrorCode } from '@aulid/pager';
import { WORD_RANGE, type Uint64 } from '../keys/uint64.ts';

type Role = 'key' | 'value';

const CODES: Record<Role, ErrorCode> = { key: 'INVALID_KEY', value: 'INVALID_VALUE' };

export function encodeUint64(input: unknown, into: Uint64, role: Role): void {
  if (typeof input === 'bigint' && BigInt.asUintN(64, input) === input) into.set(input);
  else if (Number.isSafeInteger(input) && (input as number) >= 0) encodeSafeInteger(input as number, into);
  else throw refusal(input, role, 'uint64', '0 to 2^64 - 1');
}

/** Leaves the two's complement in `into`. */
export function encodeInt64(input: unknown, into: Uint64): void {
  if (typeof input === 'bigint' && BigInt.asIntN(64, input) === input) into.set(input);
  else if (Number.isSafeInteger(input)) encodeSafeInteger(input as number, into);
  else throw refusal(input, 'key', 'int64', '-2^63 to 2^63 - 1');
}

export function encodeSafeInteger(input: number, into: Uint64): void {
  into.lo = input >>> 0;
  into.hi = Math.floor(input / WORD_RANGE) >>> 0;
}

function refusal(input: unknown, role: Role, type: string, range: string): AulidError {
  let cause = 'it must be a bigint or a safe integer';
  if (typeof input === 'bigint' || Number.isSafeInteger(input)) cause = `it is out of the range ${range}`;
  else if (Number.isInteger(input)) cause = 'a number beyond 2^53 may have been rounded, so pass a bigint';
  return new AulidError(CODES[role], `${describe(input)} is no ${type} ${role}: ${cause}.`);
}
