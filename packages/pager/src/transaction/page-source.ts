import type { CommitRecord } from '../format/commit-record.ts';
import type { Frame } from '../format/page.ts';

/** The pages of one commit. */
export interface PageSource {
  readonly committed: CommitRecord;
  /** Reads and verifies a page. After a failure, `into` holds no page. */
  read(number: number, into: Frame): void;
}
