import { inNextTurn } from '@aulid/platform';
import type { PageFile } from '../io/page-file.ts';

/**
 * Work on the files that is written once, and can run either at once or in the background. It yields a file to have
 * it synced, and gets the error thrown into it if that fails. It yields nothing where it can pause.
 */
export type Steps = Generator<PageFile | undefined, void, void>;

/** `step` is the one to start at, if they have begun. */
export function runSteps(steps: Steps, step = steps.next()): void {
  while (!step.done) {
    try {
      step.value?.sync();
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next();
  }
}

/** Runs steps between turns of the event loop, with their syncs off the main thread. */
export class BackgroundSteps {
  readonly #steps: Steps;
  /** The step that `run` is waiting at. */
  #waitingAt: IteratorYieldResult<PageFile | undefined> | undefined;

  constructor(steps: Steps) {
    this.#steps = steps;
  }

  /** Settles when the steps have ended. After `finishNow`, it tells only of the sync that was under way. */
  async run(): Promise<void> {
    for (let step = this.#steps.next(); !step.done;) {
      this.#waitingAt = step;
      try {
        await (step.value === undefined ? new Promise<void>(inNextTurn) : step.value.syncAsync());
      } catch (error) {
        if (this.#waitingAt === undefined) throw error;
        this.#waitingAt = undefined;
        step = this.#steps.throw(error);
        continue;
      }
      if (this.#waitingAt === undefined) return;
      this.#waitingAt = undefined;
      step = this.#steps.next();
    }
  }

  /** Runs the rest at once. A sync that is under way cannot be waited for, so it is made again. */
  finishNow(): void {
    const step = this.#waitingAt;
    this.abandon();
    if (step !== undefined) runSteps(this.#steps, step);
  }

  /** Cancels the remaining steps. */
  abandon(): void {
    this.#waitingAt = undefined;
  }
}
