import type { DataFile } from '../format/data-file.ts';
import type { Frame } from '../format/page.ts';
import type { PageFile } from '../io/page-file.ts';
import { corruptPage, hasCode, type AulidError } from '../support/errors.ts';
import type { LogIndex } from './log-index.ts';
import type { LoggedImage, LoggedPage } from './logged-pages.ts';

/**
 * Rebuilds a page that the log has changed, as of the index's last commit: its latest image, from the log or else
 * from the data file, plus its later deltas. The writer, recovery and readers all do it this one way.
 */
export function readLoggedPage(
  data: DataFile,
  log: PageFile,
  index: LogIndex,
  number: number,
  logged: LoggedPage,
  into: Frame,
): void {
  const { image } = logged;
  if (image === undefined) {
    readBase(data, log, index, number, into);
  } else if (!readImage(data, log, number, image, into) && !readCheckpointed(data, number, logged, into)) {
    throw damagedImage(number, image);
  }
  if (logged.hasDeltas) index.pages.applyDeltas(into);
}

/** Reads an image of page `number`. Returns false if something else lies in its place. */
export function readImage(
  data: DataFile,
  log: PageFile,
  number: number,
  image: LoggedImage,
  into: Frame,
): boolean {
  const found =
    log.read(image.position, into.bytes) === into.bytes.length &&
    into.unseal(data.checksum) &&
    into.number === number &&
    into.checksum === image.checksum;
  if (!found) into.vacate();
  return found;
}

export function damagedImage(number: number, image: LoggedImage): AulidError {
  return corruptPage(number, `has a damaged image at byte ${image.position} of the log`);
}

/** Reads the data file's copy, which a checkpoint may have torn or be writing now. */
function readBase(data: DataFile, log: PageFile, index: LogIndex, number: number, into: Frame): void {
  try {
    data.readPage(number, into, index.lastCommit);
  } catch (error) {
    if (!hasCode(error, 'CORRUPT')) throw error;
    const image = index.protectiveImages(log).get(number);
    // A checkpoint gives up a protective image only once the page is whole again.
    if (!image || !readImage(data, log, number, image, into)) data.readPage(number, into, index.lastCommit);
  }
}

/** An image leaves the log only after a checkpoint. Returns whether the data file holds what that wrote. */
function readCheckpointed(data: DataFile, number: number, logged: LoggedPage, into: Frame): boolean {
  const found =
    data.tryReadPage(number, into, logged.commit) === undefined &&
    into.commit === logged.commit &&
    (logged.hasDeltas || into.checksum === logged.image?.checksum);
  if (!found) into.vacate();
  return found;
}
