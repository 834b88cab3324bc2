import { crc32 } from '@aulid/platform';
import { XXH3_BINARY } from './xxh3-binary.ts';
import { plainXxh3, secretFor } from './xxh3-plain.ts';

/** The checksum of one file's pages. */
export interface Checksum {
  /** Takes from 241 to 65,536 bytes, after skipping at most 64, and returns an unsigned 32-bit number. */
  of(bytes: Uint8Array, skipped?: number): number;
}

export const CRC32: Checksum = { of: (bytes, skipped) => crc32(bytes.subarray(skipped)) };

/** The low 32 bits of XXH3-64. */
export function xxh3(seed: bigint): Checksum {
  const secret = secretFor(seed);
  const hasher = (sharedHasher ??= instantiate());
  if (hasher !== 'unavailable') return simdXxh3(hasher, secret);
  return { of: (bytes, skipped) => Number(BigInt.asUintN(32, plainXxh3(bytes.subarray(skipped), secret))) };
}

/** Where xxh3.wat expects its arguments. */
const SECRET_OFFSET = 64;
const INPUT_OFFSET = 320;

/** Looking this up on each call is slow. */
const { set } = Uint8Array.prototype;

interface Hasher {
  readonly memory: Uint8Array;
  readonly hash: (length: number) => number;
  /** The secret that the memory holds now. */
  secret: Uint8Array | undefined;
}

interface WebAssemblyApi {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: { memory: { buffer: ArrayBuffer }; hash: Hasher['hash'] } };
}

/** A WebAssembly memory reserves gigabytes of address space, so all the files of a thread share one. */
let sharedHasher: Hasher | 'unavailable' | undefined;

function instantiate(): Hasher | 'unavailable' {
  try {
    const { Instance, Module } = (globalThis as unknown as { WebAssembly: WebAssemblyApi }).WebAssembly;
    const binary = Uint8Array.from(atob(XXH3_BINARY), (character) => character.charCodeAt(0));
    const { memory, hash } = new Instance(new Module(binary)).exports;
    return { memory: new Uint8Array(memory.buffer), hash, secret: undefined };
  } catch {
    // The runtime lacks WebAssembly or its SIMD, a page's policy forbids it, or the address space is limited.
    return 'unavailable';
  }
}

function simdXxh3(hasher: Hasher, secret: Uint8Array): Checksum {
  return {
    of(bytes, skipped = 0) {
      if (hasher.secret !== secret) hasher.memory.set((hasher.secret = secret), SECRET_OFFSET);
      set.call(hasher.memory, bytes, INPUT_OFFSET - skipped);
      return hasher.hash(bytes.length - skipped) >>> 0;
    },
  };
}
