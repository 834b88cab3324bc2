import { sleep } from '@aulid/platform';
import { attempt } from '../io/page-file.ts';
import type { Notices, Seat } from '../io/seat.ts';
import { AulidError } from '../support/errors.ts';

/** No wait is shorter, so that there is time to find out that a holder has died. */
const LEAST_TIMEOUT_MILLISECONDS = 25;
/** The pauses between tries grow with the wait, within these. Shorter ones take the processor from the turn's holder. */
const LEAST_PAUSE_MILLISECONDS = 0.25;
const LONGEST_PAUSE_MILLISECONDS = 2;

/** Waiting for a seat's turn. Errors of the seat come out typed. */
export class Turns {
  readonly seat: Seat;
  readonly #name: string;
  readonly #timeout: number;

  constructor(seat: Seat, name: string, timeout: number) {
    this.seat = seat;
    this.#name = name;
    this.#timeout = timeout;
  }

  /** Blocks until it has the turn. */
  take(timeout = this.#timeout): Readonly<Notices> {
    for (let since: number | undefined; ;) {
      const notices = this.tryTake();
      if (notices !== undefined) return notices;
      const waited = performance.now() - (since ??= performance.now());
      if (this.isOverdue(waited, timeout)) {
        this.stopWaiting();
        throw this.timedOut();
      }
      sleep(pauseAfter(waited));
    }
  }

  tryTake(): Readonly<Notices> | undefined {
    return attempt(`take a turn at ${this.#name}`, () => this.seat.tryTake());
  }

  stopWaiting(): void {
    attempt(`stop waiting for ${this.#name}`, () => this.seat.stopWaiting());
  }

  release(): void {
    attempt(`end a turn at ${this.#name}`, () => this.seat.release());
  }

  read(): Readonly<Notices> {
    return attempt(`read the turns of ${this.#name}`, () => this.seat.read());
  }

  post(): void {
    attempt(`write the turns of ${this.#name}`, () => this.seat.post());
  }

  isOverdue(waited: number, timeout = this.#timeout): boolean {
    return waited >= Math.max(timeout, LEAST_TIMEOUT_MILLISECONDS);
  }

  timedOut(): AulidError {
    return new AulidError(
      'LOCKED',
      `Gave up waiting for a turn to write ${this.#name} after ${this.#timeout} ms (lockTimeout), and wrote nothing. ` +
        'Another handle is in a long transaction, or its process is stopped or cannot be proved to have ended.',
    );
  }
}

/** The pauses vary, so that handles which collide once do not go on colliding. */
export function pauseAfter(waited: number): number {
  const pause = Math.min(Math.max(waited / 16, LEAST_PAUSE_MILLISECONDS), LONGEST_PAUSE_MILLISECONDS);
  return pause * (0.5 + Math.random() / 2);
}
