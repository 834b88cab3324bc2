import { AulidError, describe } from '@aulid/pager';

export type Role = 'key' | 'value';

/** The error for an input that is not of its type. `rule` completes "A uint64 key must ...". */
export function refusal(input: unknown, type: string, role: Role, rule: string): AulidError {
  const article = /^[aeio]/.test(type) ? 'An' : 'A';
  return new AulidError(
    role === 'key' ? 'INVALID_KEY' : 'INVALID_VALUE',
    `${article} ${type} ${role} must ${rule}, and ${describe(input)} is not.`,
  );
}

export const LONE_SURROGATE = /\p{Surrogate}/u;
export const WELL_FORMED = 'be free of lone surrogates, which UTF-8 cannot hold';
