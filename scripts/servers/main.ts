// Tries `openRemote` against real servers on loopback: nginx, and SeaweedFS as an S3 store with signed requests.
// A server that is not on the PATH is fetched into node_modules/.cache.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createFiles, nginxChecks, objectStoreChecks, type Checks, type Files } from './checks.ts';
import { startNginx } from './nginx.ts';
import { startSeaweedFs } from './seaweedfs.ts';
import type { Server } from './server-process.ts';

const totals = { passed: 0, failed: 0 };

async function tryServer<S extends Server>(
  name: string,
  start: (folder: string) => Promise<S>,
  checksFor: (server: S, files: Files) => Promise<Checks>,
  files: Files,
): Promise<void> {
  const server = await start(join(files.folder, name));
  try {
    for (const [title, check] of Object.entries(await checksFor(server, files))) {
      try {
        await check();
        console.log(`ok      ${name}: ${title}`);
        totals.passed++;
      } catch (error) {
        console.log(`FAILED  ${name}: ${title}\n`, error);
        totals.failed++;
      }
    }
  } finally {
    await server.stop();
  }
}

const folder = mkdtempSync(join(tmpdir(), 'aulid-servers-'));
try {
  const files = createFiles(folder);
  await tryServer('nginx', startNginx, nginxChecks, files);
  await tryServer('SeaweedFS', startSeaweedFs, objectStoreChecks, files);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
console.log(`\n${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = Number(totals.failed > 0);
