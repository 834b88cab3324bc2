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

const PRIME32_1 = 0x9e3779b1n;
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
  PRIME32_1,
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

/** For runtimes without WebAssembly, such as `node --jitless`. It is far slower than xxh3.wat. */
export function plainXxh3(bytes: Uint8Array, secretBytes: Uint8Array): bigint {
  const input = viewOf(bytes);
  const secret = viewOf(secretBytes);
  // Storing into this array reduces modulo 2^64.
  const lanes = BigUint64Array.from(FIRST_ACCUMULATORS);

  const stripes = Math.floor((bytes.length - 1) / STRIPE_BYTES);
  for (let stripe = 0; stripe < stripes; stripe++) {
    accumulate(lanes, input, stripe * STRIPE_BYTES, secret, 8 * (stripe % BLOCK_STRIPES));
    if ((stripe + 1) % BLOCK_STRIPES === 0) scramble(lanes, secret);
  }
  accumulate(lanes, input, bytes.length - STRIPE_BYTES, secret, LAST_STRIPE_OFFSET);
  return merge(lanes, secret, bytes.length);
}

function accumulate(
  lanes: BigUint64Array,
  input: DataView,
  at: number,
  secret: DataView,
  secretAt: number,
): void {
  for (let lane = 0; lane < LANES; lane++) {
    const word = input.getBigUint64(at + 8 * lane, true);
    const keyed = word ^ secret.getBigUint64(secretAt + 8 * lane, true);
    lanes[lane ^ 1] += word;
    lanes[lane] += BigInt.asUintN(32, keyed) * (keyed >> 32n);
  }
}

function scramble(lanes: BigUint64Array, secret: DataView): void {
  for (let lane = 0; lane < LANES; lane++) {
    const key = secret.getBigUint64(SCRAMBLE_OFFSET + 8 * lane, true);
    lanes[lane] = (lanes[lane] ^ (lanes[lane] >> 47n) ^ key) * PRIME32_1;
  }
}

function merge(lanes: BigUint64Array, secret: DataView, length: number): bigint {
  const keyed = (lane: number): bigint => lanes[lane] ^ secret.getBigUint64(MERGE_OFFSET + 8 * lane, true);
  let hash = BigInt(length) * PRIME64_1;
  for (let lane = 0; lane < LANES; lane += 2) {
    const product = keyed(lane) * keyed(lane + 1);
    hash = BigInt.asUintN(64, hash + (product ^ (product >> 64n)));
  }
  hash = BigInt.asUintN(64, (hash ^ (hash >> 37n)) * AVALANCHE_PRIME);
  return hash ^ (hash >> 32n);
}
