import { backendAt } from '@aulid/backends';
import type { IndexOptions } from '@aulid/core';
import { checkOptions, type Backend } from '@aulid/pager';
import { openFile } from './open.ts';
import { salvageInto, type SalvageReport } from './salvage/salvage-into.ts';
import { SCHEMA_RULES } from './schema/schema.ts';

/**
 * Copies every pair of every sound leaf of a damaged file into a new file of the same version, and reports what is
 * missing. It never changes `source`, and overwrites nothing. `types` are needed only for a version 1 file whose header
 * is lost.
 */
export function salvage(
  source: string | URL | Backend,
  copy: string | URL | Backend,
  types: IndexOptions = {},
): SalvageReport {
  checkOptions('salvage', types, SCHEMA_RULES);
  return salvageInto(backendAt(source), (options) => openFile(backendAt(copy), options), types);
}
