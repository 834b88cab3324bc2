import { isIPv6 } from 'node:net';
import { InputError, InvalidRecord, quote } from '../errors.ts';

const ADDRESS = /^(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})(?:\/(\d{1,2}))?$/;
const WITH_PORT = /^(?:\d{1,3}(?:\.\d{1,3}){3}|\[[\da-f:.]+\]):\d{1,5}$/i;

export function looksLikeAddress(text: string): boolean {
  return ADDRESS.test(text) || (text.includes(':') && (isIPv6(text.split('/')[0]) || WITH_PORT.test(text)));
}

/** Whether the text is a valid IPv4 address, perhaps padded with zeros. */
export function isDottedQuad(text: string): boolean {
  return ADDRESS.test(text) && text.split(/[./]/).every((octet) => Number(octet) <= 255);
}

/** Reads an IPv4 or IPv6 address, or the first address of a block, as an `ip` key. */
export function parseIp(text: string): string {
  const [address, prefix = '128', ...rest] = text.split('/');
  if (!isIPv6(address)) return formatAddress(parseAddress(text));
  if (address.includes('%') || rest.length > 0)
    throw new InvalidRecord(`${quote(text)} is not a plain IP address.`);
  if (prefix === '128') return address;
  const hostBits = 128 - (/^\d+$/.test(prefix) ? Number(prefix) : NaN);
  if (hostBits >= 0 && ipv6Bits(address) % 2n ** BigInt(hostBits) === 0n) return address;
  throw new InputError(`${quote(text)} is not the start of an IPv6 block.`);
}

function ipv6Bits(address: string): bigint {
  // A URL rewrites a dotted tail in hexadecimal.
  const halves = new URL(`http://[${address}]`).hostname.slice(1, -1).split('::');
  const [left, right = ''] = halves.map((half) =>
    half.replace(/([\da-f]+):?/g, (_, group: string) => group.padStart(4, '0')),
  );
  return BigInt(`0x${left.padEnd(32 - right.length, '0')}${right}`);
}

/** Reads a dotted IPv4 address. A block such as 10.1.0.0/16 stands for its first address. */
export function parseAddress(text: string): bigint {
  const match = ADDRESS.exec(text);
  if (match === null && looksLikeAddress(text)) {
    throw new InputError(
      WITH_PORT.test(text)
        ? `${quote(text)} is an address with a port. Remove the port, or keep it as text with --keys string.`
        : `${quote(text)} is an IPv6 address, which does not fit 64 bits. It needs an index with --keys ip.`,
    );
  }
  const octets = match?.slice(1, 5).map(Number) ?? [];
  if (match === null || octets.some((octet) => octet > 255)) {
    throw new InvalidRecord(`${quote(text)} is not an IPv4 address.`);
  }
  const address = octets.reduce((sum, octet) => sum * 256 + octet);
  const prefixBits = Number(match[5] ?? 32);
  if (prefixBits > 32 || address % 2 ** (32 - prefixBits) !== 0) {
    throw new InputError(`${quote(text)} is not the start of an IPv4 block.`);
  }
  return BigInt(address);
}

/** Writes a key as an address, or as a number if it lies outside IPv4. */
export function formatAddress(key: bigint): string {
  if (key !== BigInt.asUintN(32, key)) return String(key);
  return [24, 16, 8, 0].map((shift) => (Number(key) >>> shift) & 255).join('.');
}
