import { BOOLEAN, checkOptions, checkValue, FUNCTION, integerFrom, oneOf, type FileRole } from '@aulid/pager';
import { CRASHES, type Crash } from './crashes.ts';

/** One call on a backend or on one of its pagers. */
export interface Operation {
  readonly type: 'open' | 'remove' | 'read' | 'write' | 'length' | 'truncate' | 'sync' | 'close';
  readonly file: FileRole;
  /** Where a transfer starts, or the length that a truncation sets. */
  readonly offset?: number;
  /** The bytes that a transfer asks for. */
  readonly size?: number;
}

/**
 * - `'io-error'`: any operation fails with EIO. A write may be partly done. After a sync, the writes that it
 *   covered stay readable, but no later sync makes them durable.
 * - `'disk-full'`: a write or a sync fails in the same way, with ENOSPC.
 * - `'short'`: a read or a write moves only some of its bytes.
 * - `'stall'`: it moves none.
 * - `'bit-flip'`: it moves them with one bit wrong.
 * - `'misdirect'`: it moves them at the wrong offset.
 * - `'lost-sync'`: a sync returns, though its writes never reach the disk.
 * - A `Crash` happens in place of any operation.
 */
export type FaultKind = keyof typeof TARGETS | Crash;

export interface Fault {
  kind: FaultKind;
  /** Narrows the operations that count. */
  when?: ((operation: Operation) => boolean) | undefined;
  /** Strikes the Nth operation from now on that the kind applies to and `when` accepts. The default is 1. */
  at?: number | undefined;
  /** Whether to strike every such operation after that one too. */
  persistent?: boolean | undefined;
}

const TRANSFERS = ['read', 'write'];

/** The operations that each kind applies to. `undefined` is all of them. */
const TARGETS = {
  'io-error': undefined,
  'disk-full': ['write', 'sync'],
  short: TRANSFERS,
  stall: TRANSFERS,
  'bit-flip': TRANSFERS,
  misdirect: TRANSFERS,
  'lost-sync': ['sync'],
};

export const FAULT_KIND = oneOf(...Object.keys(TARGETS), ...CRASHES);

const FAULT_RULES = {
  kind: FAULT_KIND,
  when: FUNCTION,
  at: integerFrom(1),
  persistent: BOOLEAN,
};

export function isCrash(kind: FaultKind): kind is Crash {
  return !(kind in TARGETS);
}

export function appliesTo(kind: FaultKind, { type }: Operation): boolean {
  return isCrash(kind) || (TARGETS[kind]?.includes(type) ?? true);
}

/** Decides which fault, if any, strikes each operation. */
export class FaultSchedule {
  #armed: { fault: Fault; seen: number }[] = [];

  add(fault: Fault): void {
    checkOptions('A fault', fault, FAULT_RULES);
    checkValue('kind', fault.kind, FAULT_KIND);
    this.#armed.push({ fault: { ...fault }, seen: 0 });
  }

  clear(): void {
    this.#armed = [];
  }

  /** Every fault counts the operation. Of several that are due, the one added first strikes. */
  next(operation: Operation): FaultKind | undefined {
    let due: FaultKind | undefined;
    for (const entry of this.#armed) {
      const { kind, when, at = 1, persistent } = entry.fault;
      if (!appliesTo(kind, operation)) continue;
      if (when && !when(operation)) continue;
      entry.seen++;
      if (entry.seen === at || (persistent && entry.seen > at)) due ??= kind;
    }
    return due;
  }
}

/** Looks like an error of the system. */
export class InjectedError extends Error {
  readonly code: string;

  constructor(code: string, text: string) {
    super(`${code}: ${text}`);
    this.code = code;
  }
}

/** Throws as Node.js would, if `kind` is one that makes an operation fail. */
export function failIfDue(kind: FaultKind | undefined, { type, file }: Operation): void {
  if (!isFailure(kind)) return;
  const [code, text] = kind === 'io-error' ? ['EIO', 'i/o error'] : ['ENOSPC', 'no space left on device'];
  throw new InjectedError(code, `${text} (injected), ${type} ${file}`);
}

export function isFailure(kind: FaultKind | undefined): boolean {
  return kind === 'io-error' || kind === 'disk-full';
}
