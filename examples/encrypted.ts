// Encrypts a database and its backup with AES-XTS, as disks are encrypted. That hides the contents, but does not
// authenticate them, nor hide which sectors have changed or are empty.
import assert from 'node:assert/strict';
import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileBackend, openDatabase, wrapBackend, type Backend, type SectorPlace } from 'aulid';
import { checkBackend } from 'aulid/testkit';

const key = randomBytes(64);

function tweakOf({ file, offset }: SectorPlace): Buffer {
  const tweak = Buffer.alloc(16);
  tweak.writeBigUInt64LE(BigInt(offset));
  tweak.write(file, 8);
  return tweak;
}

function encrypted(path: string): Backend {
  return wrapBackend(fileBackend(path), {
    encode: (sector, place) => createCipheriv('aes-256-xts', key, tweakOf(place)).update(sector),
    decode: (sector, place) => createDecipheriv('aes-256-xts', key, tweakOf(place)).update(sector),
  });
}

const folder = mkdtempSync(join(tmpdir(), 'aulid-'));
let checks = 0;
checkBackend(() => encrypted(join(folder, `check-${checks++}`)));

const db = openDatabase(encrypted(join(folder, 'notes.aulid')));
db.index('notes', { values: 'string' }).put(1, 'attack at dawn');
// A path here would get a plain copy.
await db.backup(encrypted(join(folder, 'backup.aulid')));
db.close();

for (const name of readdirSync(folder)) assert.ok(!readFileSync(join(folder, name)).includes('dawn'));
const restored = openDatabase(encrypted(join(folder, 'backup.aulid')));
console.log(restored.index('notes', { values: 'string' }).get(1));
restored.close();
rmSync(folder, { recursive: true });
