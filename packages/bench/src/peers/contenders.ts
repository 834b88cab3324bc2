/** Those that are installed apart from the workspace. */
export const PEERS = ['lmdb', 'sqlite', 'sqlite-wasm', 'level'] as const;
/** This library in version 2 of its file, the same through `mappedBackend` and with its B+-tree, and version 1. */
export const OWN = ['aulid', 'aulid-mapped', 'btree', 'aulid-v1'] as const;
export const CONTENDER_NAMES = [...OWN, ...PEERS, 'node-sqlite'] as const;

/** `aulid-get` is `aulid` with a loop of `get` in place of `getMany`, and runs in that workload alone. */
export type ContenderName = (typeof CONTENDER_NAMES)[number] | 'aulid-get';

/** The rival is whichever of these is the faster at a workload. */
export const RIVALS = ['lmdb', 'sqlite'] as const;

export function defaultContenders(): ContenderName[] {
  const hasSqlite = process.getBuiltinModule('node:sqlite') !== undefined;
  return ['aulid', ...PEERS, ...(hasSqlite ? (['node-sqlite'] as const) : [])];
}

export function isOwn(name: ContenderName): boolean {
  return name === 'aulid-get' || OWN.some((own) => own === name);
}
