import { localSeat, type Backend } from '@aulid/pager';

/** The members of a backend that carry none of its files' bytes, for a wrapper to take over as they are. */
export function passOn(inner: Backend): Omit<Backend, 'open'> {
  return {
    name: inner.name,
    remove: (file) => inner.remove(file),
    lock: () => inner.lock(),
    observer: inner.observer,
    lockAge: inner.lockAge?.bind(inner),
    // Handles share across different wrappers of one backend too.
    share: () => inner.share?.() ?? localSeat(inner),
    onChange: inner.onChange?.bind(inner),
  };
}
