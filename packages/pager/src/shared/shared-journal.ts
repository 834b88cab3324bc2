import type { CommittedPageLookup, JournalSettings } from '../commit/journal.ts';
import { LoggedJournal } from '../commit/logged-journal.ts';
import type { Steps } from '../commit/steps.ts';
import type { Frame } from '../format/page.ts';
import { MAX_DISCARDED_BYTES } from '../log/log-index.ts';
import type { View } from '../log/view.ts';
import type { Changes } from '../transaction/page-source.ts';

/** The log, for a handle that has it only during its turns. It lasts for as long as other handles leave its generation. */
export class SharedJournal extends LoggedJournal {
  /** Set once it has cut the log short, so that the room which other handles have reserved is gone. */
  hasCutLog = false;
  #hasSpilled = false;
  readonly #beforeRisk: () => void;

  /** `beforeRisk` is called before work that recovery must clear up, should it be left half done. */
  constructor(view: View, settings: JournalSettings, beforeRisk: () => void, isRecovering: boolean) {
    super(view, settings);
    this.isStarted = !isRecovering;
    this.#beforeRisk = beforeRisk;
  }

  get syncedCommit(): number {
    return this.log.syncedCommit;
  }

  /** Whether the log has grown so far past its bound that its checkpoint can no longer wait for commits. */
  get isOverdue(): boolean {
    return this.wantsCheckpoint(2 * this.settings.checkpointPages);
  }

  /** Starts a turn at the last commit, which `view` has found in this journal's log. */
  beginTurn(view: View, syncedCommit: number): void {
    this.view = view;
    this.log.syncedCommit = Math.max(syncedCommit, this.log.index.header.baseCommit);
    this.#hasSpilled = false;
  }

  protected override writeAhead(frames: readonly Frame[]): void {
    this.#hasSpilled = true;
    this.#beforeRisk();
    super.writeAhead(frames);
  }

  /** The next commit simply overwrites a small one that was cut off. Readers would take a large one for still open. */
  protected override writeCommit(changes: Changes, syncs: boolean): void {
    if (changes.frames.length * this.data.header.pageSize >= MAX_DISCARDED_BYTES) this.#beforeRisk();
    super.writeCommit(changes, syncs);
  }

  protected override giveBack(isDiskFull: boolean): void {
    if (!this.#hasSpilled && !isDiskFull) return;
    const length = this.log.file.length();
    super.giveBack(isDiskFull);
    this.hasCutLog ||= this.log.file.length() < length;
  }

  protected override *checkpointSteps(
    findCommitted: CommittedPageLookup,
    isCommitWaiting: () => boolean,
  ): Steps {
    this.#beforeRisk();
    yield* super.checkpointSteps(findCommitted, isCommitWaiting);
  }
}
