import { setImmediate } from 'node:timers/promises';
import { types } from 'node:util';
import { AulidError } from '@aulid/pager';
import { isThenable, requireSynchronous } from '../synchronous.ts';
import { stopCatching, withStraysCaught } from './strays.ts';

// A sweep is a generator that yields each call of the user's code. So it is written once, and runs with or without awaiting.

/** One life of the user's application, from `open` to `close`. */
export interface Life {
  /** The error that fails the test. `what` completes a sentence with `cause`, unless a callback has simply thrown that. */
  explain(cause: unknown, callback: string, what?: string): unknown;
  /** Whether an error that a callback has thrown is no finding. */
  excuses?(error: unknown, callback: string): boolean;
}

interface Call {
  readonly life: Life;
  readonly name: string;
  readonly action: () => unknown;
}

export type Sweep<T> = Generator<Call, T, unknown>;

export interface Closable {
  close(): unknown;
}

/** A finding that no callback has thrown, and that has been explained. */
class Stray {
  readonly error: unknown;

  constructor(error: unknown) {
    this.error = error;
  }
}

/** Gives what a callback returns, or `undefined` if its error is excused. */
export function* call<T>(
  life: Life,
  name: string,
  action: () => T,
): Sweep<{ value: Awaited<T> } | undefined> {
  try {
    return { value: (yield { life, name, action }) as Awaited<T> };
  } catch (error) {
    if (error instanceof Stray) throw error.error;
    if (life.excuses?.(error, name)) return undefined;
    throw life.explain(error, name);
  }
}

/** Opens a subject, uses it and closes it. It is closed after a finding too, since it may hold a server's port. */
export function* live<T extends Closable>(
  life: Life,
  open: () => T | PromiseLike<T>,
  use: (subject: T) => Sweep<unknown>,
): Sweep<void> {
  const opened = yield* call(life, 'open', open);
  if (opened === undefined) return;
  const subject = opened.value as T;
  if (typeof subject?.close !== 'function')
    throw new AulidError('MISUSE', 'open must return something that has a close method.');
  const close = (): unknown => subject.close();
  try {
    yield* use(subject);
  } catch (finding) {
    try {
      yield* call(life, 'close', close);
    } catch {
      // The first finding is the one to report.
    }
    throw finding;
  }
  yield* call(life, 'close', close);
}

/** Its name marks where the user's part of a stack ends. */
export function callUsersCode(action: () => unknown): unknown {
  return action();
}

export function runSweep<T>(sweep: Sweep<T>): T {
  let step = sweep.next();
  while (!step.done) {
    const { name, action } = step.value;
    let result: unknown;
    try {
      result = requireSynchronous(name, callUsersCode(action), ' For promises, use crashTestAsync.');
    } catch (error) {
      step = sweep.throw(error);
      continue;
    }
    step = sweep.next(result);
  }
  return step.value;
}

/** `timeout` is how many milliseconds each callback has. */
export async function runSweepAsync<T>(sweep: Sweep<T>, timeout: number): Promise<T> {
  const caller = new AsyncCaller(timeout);
  try {
    let step = sweep.next();
    while (!step.done) {
      step = await caller.call(step.value).then(
        (result) => sweep.next(result),
        (error) => sweep.throw(error),
      );
    }
    return step.value;
  } finally {
    caller.stop();
  }
}

/** After a finding, this is how long a callback still has to end. */
const GRACE_MILLISECONDS = 1000;
/** Time is counted in ticks, so that another test which blocks the thread does not use it up. */
const TICK_MILLISECONDS = 50;
/** A commit that nobody awaits takes a turn of the event loop to be written, one to be synced and one to be reported. */
const SETTLING_TURNS = 3;

/** Awaits callbacks, and takes the errors that escape from whatever they have started. */
class AsyncCaller {
  readonly #timeout: number;
  #stray: Stray | undefined;
  /** Of the callback that is being awaited. */
  #waiting: { millisecondsLeft: number; giveUp(): void } | undefined;
  readonly #clock = setInterval(() => this.#tick(), TICK_MILLISECONDS);

  constructor(timeout: number) {
    this.#timeout = timeout;
    // Without a limit, a promise that never settles is for the runtime to report, as it would be without us.
    if (timeout === Infinity) this.#clock.unref();
  }

  async call(call: Call): Promise<unknown> {
    const [outcome] = await Promise.allSettled([this.#run(call)]);
    this.#waiting = undefined;
    // A life may end here, and what it has left running must show its errors first.
    if (call.name === 'close' || outcome.status === 'rejected') {
      for (let turn = 0; turn < SETTLING_TURNS; turn++) await setImmediate();
    }
    // An `open` that has succeeded must get its `close`, so the next call reports the finding.
    const mustClose = call.name === 'open' && outcome.status === 'fulfilled';
    if (this.#stray !== undefined && !mustClose) throw this.#stray;
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  }

  /** After a stray error, what the callbacks have left running may go on failing. That must not end the user's process. */
  stop(): void {
    clearInterval(this.#clock);
    if (this.#stray === undefined) stopCatching(this);
  }

  async #run({ life, name, action }: Call): Promise<unknown> {
    const onStray = (cause: unknown, what: string): void => {
      if (this.#stray !== undefined) return;
      this.#stray = new Stray(life.explain(cause, name, what));
      if (this.#waiting !== undefined) this.#waiting.millisecondsLeft = GRACE_MILLISECONDS;
    };
    const result = withStraysCaught({ owner: this, onStray }, () => callUsersCode(action));
    if (types.isGeneratorObject(result)) throw new AulidError('MISUSE', `${name} cannot be a generator.`);
    if (!isThenable(result)) return result;
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        onStray(
          new Error(`${name} had not ended after ${this.#timeout} ms.`),
          'It is stuck, or needs a longer timeout',
        );
        reject(this.#stray);
      };
      this.#waiting = { millisecondsLeft: this.#stray ? GRACE_MILLISECONDS : this.#timeout, giveUp };
      // Not `then(resolve)`, through which the runtime would follow a stack into the code that began the test.
      result.then((value) => resolve(value), reject);
    });
  }

  #tick(): void {
    const waiting = this.#waiting;
    if (waiting !== undefined && (waiting.millisecondsLeft -= TICK_MILLISECONDS) < 0) waiting.giveUp();
  }
}
