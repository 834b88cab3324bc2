import assert from 'node:assert/strict';
import { faultBackend, memoryBackend, openDatabase } from 'aulid';

const backend = faultBackend(memoryBackend(), { seed: 1 });
const scores = openDatabase(backend).index('scores');
scores.put(1, 10);

backend.inject({ kind: 'disk-full', when: ({ file }) => file === 'log', persistent: true });
assert.throws(() => scores.put(2, 20), { code: 'IO' });

backend.crash('tear');
backend.heal();
assert.equal(openDatabase(backend).index('scores').get(1), 10n);
