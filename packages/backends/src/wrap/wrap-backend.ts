import {
  BACKEND,
  checkValue,
  FUNCTION,
  type Backend,
  type FileWatch,
  type Pager,
  type Shelf,
} from '@aulid/pager';
import { passOn } from '../support/pass-on.ts';
import { CodedSectors, type SectorCodec, type SectorPlace } from './coded-sectors.ts';

/**
 * Wraps a backend so that all its files hold what `codec` makes of their sectors, as for encryption. That covers the
 * data file, the log, the pages saved for readers, and a backup that has the result as its target.
 */
export function wrapBackend(inner: Backend, codec: SectorCodec): Backend {
  checkValue('The first argument of wrapBackend', inner, BACKEND);
  for (const name of ['encode', 'decode'] as const) checkValue(name, codec?.[name], FUNCTION);
  return {
    ...passOn(inner),
    open(file, mode) {
      const pager = inner.open(file, mode);
      return pager && codedPager(pager, file, codec);
    },
  };
}

/** Each member is named, so that one which `Pager` gains cannot go around the codec. */
function codedPager(inner: Pager, file: SectorPlace['file'], codec: SectorCodec): Pager {
  const sectors = new CodedSectors(codec, file);
  return {
    read: (offset, into) => sectors.read(inner, offset, into),
    readAsync: inner.readAsync && ((offset, into) => sectors.readAsync(inner, offset, into)),
    write: (offset, bytes) => sectors.write(inner, offset, bytes),
    length: () => inner.length(),
    truncate: (length) => inner.truncate(length),
    reserve: inner.reserve?.bind(inner),
    sync: () => inner.sync(),
    syncAsync: inner.syncAsync?.bind(inner),
    get syncMilliseconds() {
      return inner.syncMilliseconds;
    },
    close: () => inner.close(),
    watch: inner.watch && codedWatch(inner.watch, sectors, codec),
  };
}

function codedWatch(inner: FileWatch, sectors: CodedSectors, codec: SectorCodec): FileWatch {
  const peeking = { read: inner.peek.bind(inner) };
  return {
    status: () => inner.status(),
    peek: (offset, into) => sectors.read(peeking, offset, into),
    freeBytes: () => inner.freeBytes?.() ?? Infinity,
    path: inner.path?.bind(inner),
    shelf: inner.shelf && codedShelf(inner.shelf, codec),
  };
}

function codedShelf(inner: Shelf, codec: SectorCodec): Shelf {
  return {
    list: () => inner.list(),
    mark: (name) => inner.mark(name),
    hold: inner.hold?.bind(inner),
    isHeld: inner.isHeld?.bind(inner),
    open(name, mode) {
      const pager = inner.open(name, mode);
      return pager && codedPager(pager, 'shelf', codec);
    },
    remove: (names) => inner.remove(names),
    freeBytes: () => inner.freeBytes(),
  };
}
