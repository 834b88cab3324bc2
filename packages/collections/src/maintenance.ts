// What `check`, `compact` and `salvage` do for a collection.
import { hasCode } from '@aulid/pager';
import type { Host, PartSchema } from './layout/host.ts';
import { BY, CurrentLayout, EXPIRY } from './layout/layout.ts';
import { checkIndexes } from './read/check.ts';
import { addLastKey, buildIndex } from './write/build.ts';
import { removeExpired } from './write/changes.ts';

const PURGE_STEP = 10_000;

export function checkCollection(host: Host, name: string): void {
  checkIndexes(new CurrentLayout(host, name));
}

/** Removes every expired record, in commits of a bounded size. There need be no such collection. */
export function purgeAll(host: Host, name: string): void {
  const current = new CurrentLayout(host, name);
  const step = (): number => removeExpired(current.get(), PURGE_STEP);
  while (current.find()?.expiry !== undefined && host.transaction(step) === PURGE_STEP);
}

/** Whether the part holds nothing that cannot be built from the records. */
export function isDerived({ suffix }: PartSchema): boolean {
  return suffix === EXPIRY || suffix.startsWith(BY);
}

/**
 * Fills the derived parts of a collection, which must be empty, and returns warnings. Salvaged records can be of
 * different ages, and so break the rule of an index. Such an index is dropped, so that every record is kept.
 */
export function rebuildIndexes(host: Host, name: string): string[] {
  const current = new CurrentLayout(host, name);
  const warnings: string[] = [];
  // Without a log, only a nested transaction can be undone whatever its size.
  host.transaction(() => {
    addLastKey(current);
    const layout = current.get();
    for (const order of layout.secondaries) {
      try {
        host.transaction(() => buildIndex(host, layout, order));
      } catch (error) {
        if (!hasCode(error, 'CONFLICT') && !hasCode(error, 'INVALID_KEY')) throw error;
        host.dropPart(name, order.suffix);
        warnings.push(`The copy lacks ${layout.nameOf(order)}. ${error.message}`);
      }
    }
  });
  return warnings;
}
