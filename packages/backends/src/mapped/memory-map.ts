// The C library's `mmap`, through the foreign function interface that the runtime has built in.

/** Part of a file, mapped for reading. Touching a page of it that lies past the file's end kills the process. */
export interface MemoryMap {
  readonly buffer: ArrayBuffer;
  /** `buffer` must not be touched afterwards. */
  unmap(): void;
}

/** Gives `undefined` if the system refuses. `offset` is a multiple of the size of a page of memory. */
export type MapFile = (descriptor: number, offset: number, length: number) => MemoryMap | undefined;

const PROT_READ = 1;
const MAP_SHARED = 1;
const MADV_RANDOM = 1;
const MAP_FAILED = -1n;

/** The constants above are the same on both systems. musl answers to glibc's name. */
const LIBRARIES: Partial<Record<string, string>> = {
  linux: 'libc.so.6',
  darwin: '/usr/lib/libSystem.B.dylib',
};

/** The sizes in bits of each function's result and parameters. On a 64-bit system a pointer passes as an integer. */
const SIGNATURES = {
  mmap: [64, 64, 64, 32, 32, 32, 64],
  madvise: [32, 64, 64, 32],
  munmap: [32, 64, 64],
};

type Functions = Record<keyof typeof SIGNATURES, (...integers: (number | bigint)[]) => number | bigint>;

interface Binding {
  readonly functions: Functions;
  bufferAt(address: bigint, length: number): ArrayBuffer;
}

interface NodeFfi {
  dlopen(path: string, signatures: object): { functions: Functions };
  toArrayBuffer(address: bigint, length: number, copies: boolean): ArrayBuffer;
}

interface BunFfi {
  dlopen(path: string, signatures: object): { symbols: Functions };
  toArrayBuffer(address: number, offset: number, length: number): ArrayBuffer;
}

interface DenoFfi {
  version: { deno: string };
  dlopen(path: string, signatures: object): { symbols: Functions };
  UnsafePointer: { create(address: bigint): object };
  UnsafePointerView: { getArrayBuffer(pointer: object, length: number): ArrayBuffer };
}

/** The signatures in one runtime's words. */
function signatures(result: string, parameters: string, integer: string): object {
  const entries = Object.entries(SIGNATURES).map(([name, sizes]) => {
    const [first, ...others] = sizes.map((bits) => `${integer}${bits}`);
    return [name, { [result]: first, [parameters]: others }];
  });
  return Object.fromEntries(entries);
}

function bind(library: string): Binding | undefined {
  const deno = (globalThis as { Deno?: DenoFfi }).Deno;
  if (deno !== undefined) {
    // Until then, the descriptors of its `node:fs` were not the system's.
    if (deno.version.deno.localeCompare('2.8', 'en', { numeric: true }) < 0) return undefined;
    return {
      functions: deno.dlopen(library, signatures('result', 'parameters', 'i')).symbols,
      bufferAt: (address, length) =>
        deno.UnsafePointerView.getArrayBuffer(deno.UnsafePointer.create(address), length),
    };
  }
  const bun = process.getBuiltinModule('bun:ffi') as BunFfi | undefined;
  if (bun !== undefined) {
    return {
      functions: bun.dlopen(library, signatures('returns', 'args', 'i')).symbols,
      bufferAt: (address, length) => bun.toArrayBuffer(Number(address), 0, length),
    };
  }
  const node = process.getBuiltinModule('node:ffi') as NodeFfi | undefined;
  return (
    node && {
      functions: node.dlopen(library, signatures('return', 'arguments', 'int')).functions,
      bufferAt: (address, length) => node.toArrayBuffer(address, length, false),
    }
  );
}

function mapperOver({ functions, bufferAt }: Binding): MapFile {
  return (descriptor, offset, length) => {
    const size = BigInt(length);
    const address = BigInt(functions.mmap(0n, size, PROT_READ, MAP_SHARED, descriptor, BigInt(offset)));
    if (address === MAP_FAILED) return undefined;
    // Otherwise each page that must come from the disk brings dozens of its neighbours.
    functions.madvise(address, size, MADV_RANDOM);
    return { buffer: bufferAt(address, length), unmap: () => void functions.munmap(address, size) };
  };
}

function load(): MapFile | undefined {
  const library = LIBRARIES[process.platform];
  if (library === undefined || !['x64', 'arm64'].includes(process.arch)) return undefined;
  try {
    const binding = bind(library);
    return binding && mapperOver(binding);
  } catch {
    // The runtime is too old, or has not been granted its foreign function interface.
    return undefined;
  }
}

let loaded: { readonly mapFile: MapFile | undefined } | undefined;

/** `undefined` if this runtime cannot map files. */
export function fileMapper(): MapFile | undefined {
  return (loaded ??= { mapFile: load() }).mapFile;
}
