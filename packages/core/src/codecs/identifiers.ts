import { ipVersion, toHex } from '@aulid/platform';
import type { ByteKey } from '../keys/byte-key.ts';
import { refusal } from './refusal.ts';

// UUIDs and IP addresses: text outside, and 16 bytes in a key.

export const IDENTIFIER_BYTES = 16;

const UUID_LENGTH = 36;
/** Where the two digits of each byte lie in the text. */
const UUID_DIGITS = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];
/** By character code; negative for what is no hexadecimal digit. */
const DIGIT_VALUES = Int8Array.from({ length: 128 }, (_, code) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(code).toLowerCase()),
);

/** An IPv4 address is stored within ::ffff:0:0/96. */
const IPV4_GROUPS = [0, 0, 0, 0, 0, 0xffff];
const GROUP_COUNT = 8;

export function appendUuid(input: unknown, into: ByteKey): void {
  const text = typeof input === 'string' && input.length === UUID_LENGTH ? input : '';
  let isValid = text[8] === '-' && text[13] === '-' && text[18] === '-' && text[23] === '-';
  const bytes = into.reserve(IDENTIFIER_BYTES);
  for (let index = 0; isValid && index < IDENTIFIER_BYTES; index++) {
    const at = UUID_DIGITS[index];
    const byte = (digitAt(text, at) << 4) | digitAt(text, at + 1);
    bytes[into.length++] = byte;
    isValid = byte >= 0;
  }
  if (!isValid) throw refusal(input, 'uuid', 'key', 'be text like 123e4567-e89b-12d3-a456-426614174000');
}

export function formatUuid(bytes: Uint8Array, at: number): string {
  const hex = toHex(bytes, at, at + IDENTIFIER_BYTES);
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20)}`;
}

export function appendIp(input: unknown, into: ByteKey): void {
  // `ipVersion` accepts a zone such as %eth0, which the key could not keep.
  const version = typeof input === 'string' && !input.includes('%') ? ipVersion(input) : 0;
  if (version === 0) throw refusal(input, 'ip', 'key', 'be an IPv4 or IPv6 address as text, without a zone');
  const text = input as string;
  const groups = version === 4 ? [...IPV4_GROUPS, ...groupsOfIpv4(text)] : groupsOfIpv6(text);
  into.reserve(IDENTIFIER_BYTES);
  for (const group of groups) into.view.setUint16((into.length += 2) - 2, group);
}

/** The text of RFC 5952: lower case, with the first of the longest runs of two or more zeros left out. */
export function formatIp(bytes: Uint8Array, at: number): string {
  const groups = Array.from(
    { length: GROUP_COUNT },
    (_, n) => (bytes[at + 2 * n] << 8) | bytes[at + 2 * n + 1],
  );
  if (IPV4_GROUPS.every((group, index) => groups[index] === group)) {
    return bytes.subarray(at + 2 * IPV4_GROUPS.length, at + IDENTIFIER_BYTES).join('.');
  }
  let [longest, longestEnd] = [0, 0];
  for (let index = 0, zeros = 0; index < GROUP_COUNT; index++) {
    zeros = groups[index] === 0 ? zeros + 1 : 0;
    if (zeros > longest) [longest, longestEnd] = [zeros, index + 1];
  }
  const hex = groups.map((group) => group.toString(16));
  if (longest < 2) return hex.join(':');
  return `${hex.slice(0, longestEnd - longest).join(':')}::${hex.slice(longestEnd).join(':')}`;
}

function digitAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code < DIGIT_VALUES.length ? DIGIT_VALUES[code] : -1;
}

function groupsOfIpv4(text: string): number[] {
  const [a, b, c, d] = text.split('.').map(Number);
  return [(a << 8) | b, (c << 8) | d];
}

function groupsOfIpv6(text: string): number[] {
  const [before, after = []] = text.split('::').map((half) =>
    half
      .split(':')
      .filter((group) => group !== '')
      .flatMap((group) => (group.includes('.') ? groupsOfIpv4(group) : [parseInt(group, 16)])),
  );
  return [...before, ...new Array<number>(GROUP_COUNT - before.length - after.length).fill(0), ...after];
}
