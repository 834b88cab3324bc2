import assert from 'node:assert/strict';
import { faultBackend, memoryBackend, open } from 'aulid';

const backend = faultBackend(memoryBackend(), { seed: 1 });
const index = open(backend);
index.put(1, 10);

backend.inject({ kind: 'disk-full', when: ({ file }) => file === 'log', persistent: true });
assert.throws(() => index.put(2, 20), { code: 'IO' });

backend.crash('tear');
backend.heal();
assert.equal(open(backend).get(1), 10n);
