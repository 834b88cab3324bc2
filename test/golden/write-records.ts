// Writes those samples of records.ts that are missing: `pnpm tsx test/golden/write-records.ts`.
import { existsSync } from 'node:fs';
import { openDatabase } from 'aulid';
import { WRITERS } from './records.ts';

for (const [name, write] of Object.entries(WRITERS)) {
  const path = new URL(`v2/${name}.aulid`, import.meta.url);
  if (existsSync(path)) continue;
  using db = openDatabase(path, { pageSize: 512 });
  write(db);
}
