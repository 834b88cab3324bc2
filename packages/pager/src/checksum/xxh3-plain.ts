// XXH3-64, as the xxHash specification gives it for inputs of more than 240 bytes. Pages are never shorter.
import { viewOf } from '../support/views.ts';

const DEFAULT_SECRET_DIGITS =
  'b8fe6c3923a44bbe7c01812cf721ad1cded46de9839097db7240a4a4b7b3671fcb79e64eccc0e578825ad07dccff7221' +
  'b8084674f743248ee03590e6813a264c3c2852bb91c300cb88d0658b1b532ea371644897a20df94e3819ef46a9deacd8' +
  'a8fa763fe39c343ff9dcbbc7c70b4f1d8a51e04bcdb45931c89f7ec9d9787364eac5ac8334d3ebc3c581a0fffa1363eb' +
  '170ddd51b7f0da49d316552629d4689e2b16be587d47a1fc8ff8b8d17ad031ce45cb3a8f95160428afd7fbcabb4b407e';
const DEFAULT_SECRET = Uint8Array.from(DEFAULT_SECRET_DIGITS.match(/../g) ?? [], (digits) =>
  parseInt(digits, 16),
);

const PRIME32_1 = 0x9e3779b1 | 0;
const PRIME64_1 = 0x9e3779b185ebca87n;
const AVALANCHE_PRIME = 0x165667919e3779f9n;
const FIRST_ACCUMULATORS = [
  0xc2b2ae3dn,
  PRIME64_1,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x85ebca77n,
  0x27d4eb2f165667c5n,
  0x9e3779b1n,
];

const LANES = 8;
const STRIPE_BYTES = 64;
const BLOCK_STRIPES = 16;

/** Where in the secret each stage starts. */
const SCRAMBLE_OFFSET = 128;
const LAST_STRIPE_OFFSET = 121;
const MERGE_OFFSET = 11;

/** The 192 bytes that stand for `seed` in the hash of a long input. */
export function secretFor(seed: bigint): Uint8Array {
  const secret = DEFAULT_SECRET.slice();
  const words = new BigUint64Array(secret.buffer);
  for (let index = 0; index < words.length; index++) words[index] += index % 2 === 0 ? seed : -seed;
  return secret;
}

/** The accumulators, and their 32-bit halves with the low one first. The loops use the halves, since bigints are slow. */
const lanes = new BigUint64Array(LANES);
const halves = new Uint32Array(lanes.buffer);

/** For where WebAssembly may not be compiled: under a page's content security policy, or `node --jitless`. */
export function plainXxh3(bytes: Uint8Array, secretBytes: Uint8Array): bigint {
  const input = viewOf(bytes);
  const secret = viewOf(secretBytes);
  lanes.set(FIRST_ACCUMULATORS);
  const stripes = Math.floor((bytes.length - 1) / STRIPE_BYTES);
  for (let stripe = 0; stripe < stripes; stripe++) {
    accumulate(input, stripe * STRIPE_BYTES, secret, 8 * (stripe % BLOCK_STRIPES));
    if ((stripe + 1) % BLOCK_STRIPES === 0) scramble(secret);
  }
  accumulate(input, bytes.length - STRIPE_BYTES, secret, LAST_STRIPE_OFFSET);
  return merge(secret, bytes.length);
}

function accumulate(input: DataView, at: number, secret: DataView, secretAt: number): void {
  for (let lane = 0; lane < LANES; lane++, at += 8, secretAt += 8) {
    const low = input.getInt32(at, true);
    const high = input.getInt32(at + 4, true);
    add(lane ^ 1, low, high);
    addProduct(lane, low ^ secret.getInt32(secretAt, true), high ^ secret.getInt32(secretAt + 4, true));
  }
}

/** All arguments but `lane` are the bits of unsigned numbers. The sum is modulo 2^64. */
function add(lane: number, low: number, high: number): void {
  const before = halves[2 * lane] | 0;
  const sum = (before + low) | 0;
  halves[2 * lane] = sum;
  halves[2 * lane + 1] += high + (((before & low) | ((before | low) & ~sum)) >>> 31);
}

/** The high half of the product is built from parts of 16 bits. */
function addProduct(lane: number, left: number, right: number): void {
  const first =
    (Math.imul(left >>> 16, right & 0xffff) + (Math.imul(left & 0xffff, right & 0xffff) >>> 16)) | 0;
  const second = (Math.imul(left & 0xffff, right >>> 16) + (first & 0xffff)) | 0;
  add(
    lane,
    Math.imul(left, right),
    (Math.imul(left >>> 16, right >>> 16) + (first >>> 16) + (second >>> 16)) | 0,
  );
}

function scramble(secret: DataView): void {
  for (let lane = 0, at = SCRAMBLE_OFFSET; lane < LANES; lane++, at += 8) {
    const high = halves[2 * lane + 1];
    const low = halves[2 * lane] ^ (high >>> 15) ^ secret.getInt32(at, true);
    halves[2 * lane] = 0;
    halves[2 * lane + 1] = Math.imul(high ^ secret.getInt32(at + 4, true), PRIME32_1);
    addProduct(lane, low, PRIME32_1);
  }
}

function merge(secret: DataView, length: number): bigint {
  const keyed = (lane: number): bigint => lanes[lane] ^ secret.getBigUint64(MERGE_OFFSET + 8 * lane, true);
  let hash = BigInt(length) * PRIME64_1;
  for (let lane = 0; lane < LANES; lane += 2) {
    const product = keyed(lane) * keyed(lane + 1);
    hash = BigInt.asUintN(64, hash + (product ^ (product >> 64n)));
  }
  hash = BigInt.asUintN(64, (hash ^ (hash >> 37n)) * AVALANCHE_PRIME);
  return hash ^ (hash >> 32n);
}
