import {
  FaultInjector,
  InjectedError,
  isCrash,
  passOn,
  type FaultKind,
  type Operation,
  type Random,
  type SimulatedDisk,
} from '@aulid/backends';
import { AulidError, type Backend } from '@aulid/pager';
import { CallSites, describeSite, type CallSite } from './call-sites.ts';
import { FILE_NAMES } from './restarts.ts';

/** Which operation of a life fails, counted from 1, and how. */
export interface Plan {
  readonly kind: FaultKind;
  readonly at: number;
  readonly persistent: boolean;
}

const OPERATIONS: Readonly<Record<Operation['type'], string>> = {
  open: 'The opening of',
  remove: 'The removal of',
  read: 'A read of',
  write: 'A write to',
  length: 'A request for the length of',
  truncate: 'A resizing of',
  sync: 'A sync of',
  close: 'The closing of',
};

const EFFECTS: Readonly<Partial<Record<FaultKind, string>>> = {
  'io-error': 'failed with EIO',
  'disk-full': 'found the disk full',
  short: 'moved only some of its bytes',
  stall: 'moved no bytes',
  'bit-flip': 'got one bit wrong',
  misdirect: 'went to another offset',
  'lost-sync': 'returned, and yet its writes never reached the disk',
  kill: 'was never made, since the process was killed',
};

/** The disk as one life of an application has it, and the record of what a fault did to that life. */
export class FaultyLife {
  readonly backend: Backend;
  readonly operations: Operation[] = [];
  /** The callback that is running. */
  callback = 'open';
  acknowledged = 0;
  readonly #injector: FaultInjector;
  readonly #plan: Plan | undefined;
  readonly #databases: { resume(): void }[] = [];
  #strike: { operation: Operation; site: CallSite; callback: string; acknowledged: number } | undefined;
  #escaped: { callback: string; error: Error } | undefined;

  constructor(disk: SimulatedDisk, random: Random, plan?: Plan) {
    const sites = new CallSites();
    const injector = new FaultInjector(
      disk,
      random,
      plan && { ...sites.observer, onOpen: (database) => this.#databases.push(database) },
    );
    this.#injector = injector;
    // A plain object, as in a crash test, so that a wrapper can spread it.
    this.backend = { ...passOn(injector), open: (file, mode) => injector.open(file, mode) };
    this.#plan = plan;
    // A crash applies to every operation, so this sees them all. It never strikes.
    injector.inject({ kind: 'kill', when: (operation) => (this.operations.push(operation), false) });
    if (plan === undefined) return;
    const isDue = (operation: Operation): boolean => {
      if (injector.operations < plan.at) return false;
      this.#strike ??= {
        operation,
        site: sites.now(),
        callback: this.callback,
        acknowledged: this.acknowledged,
      };
      return true;
    };
    injector.inject({ kind: plan.kind, persistent: plan.persistent, when: isDue });
  }

  get isStruck(): boolean {
    return this.#strike !== undefined;
  }

  get hasLostPower(): boolean {
    return (
      this.#plan !== undefined && this.isStruck && isCrash(this.#plan.kind) && this.#plan.kind !== 'kill'
    );
  }

  /** Whether a sync has failed, and with it the writes that would have made up for that. */
  get hasLostWrites(): boolean {
    const plan = this.#plan;
    return (
      plan?.persistent === true && this.operations.slice(plan.at - 1).some(({ type }) => type === 'sync')
    );
  }

  /** The library's own errors may escape once a fault has struck. A structure on a bare pager gets the injected one. */
  excuses(error: unknown, callback: string): boolean {
    if (!this.isStruck || !(error instanceof AulidError || error instanceof InjectedError)) return false;
    this.#escaped ??= { callback, error };
    return true;
  }

  /** Withdraws the fault. A database that has opened in spite of it takes writes again, so `verify` may make some. */
  heal(): void {
    this.#injector.heal();
    for (const database of this.#databases) {
      try {
        database.resume();
      } catch (error) {
        // The application may have closed it, or a crash cut it off.
        if (!(error instanceof AulidError)) throw error;
      }
    }
  }

  headline(): string {
    if (this.#plan === undefined || this.#strike === undefined) return 'no fault';
    const { kind, persistent } = this.#plan;
    const { type, file, offset } = this.#strike.operation;
    const place = offset === undefined ? '' : ` at byte ${offset}`;
    return `'${kind}'${isCrash(kind) ? '' : persistent ? ' for good' : ' once'} (${type} ${file}${place})`;
  }

  /** What failed, and which call had asked for it. */
  describeFault(): string[] {
    if (this.#plan === undefined || this.#strike === undefined) return [];
    const { operation, site, callback } = this.#strike;
    const effect = EFFECTS[this.#plan.kind] ?? 'was never made, since the power failed';
    const later = this.#plan.persistent ? ', and the disk stayed that way' : '';
    return [
      `${OPERATIONS[operation.type]} ${FILE_NAMES[operation.file]} ${effect}${later}.`,
      ...describeSite(site, callback),
    ];
  }

  /** What the application made of the fault. */
  describeResponse(): string[] {
    if (this.#strike === undefined) return [];
    const since = this.acknowledged - this.#strike.acknowledged;
    const acknowledgements = `The workload acknowledged ${since} more after that. Is an error swallowed, or a promise not awaited?`;
    const escaped = this.#escaped;
    return [
      ...(since > 0 ? [acknowledgements] : []),
      escaped === undefined
        ? 'No callback threw.'
        : `The error ended ${escaped.callback}, and the writes that it had yet to make were lost. (${escaped.error.message})`,
    ];
  }
}
