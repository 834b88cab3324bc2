import assert from 'node:assert/strict';
import { open } from 'aulid';

const index = open('readings.aulid', { keys: 'date', values: 'json' });

index.transaction(() => {
  index.put(new Date('2025-03-01T08:00Z'), { celsius: 4.5 });
  index.put(new Date('2025-03-01T14:00Z'), { celsius: 11 });
});

assert.deepEqual(index.floor(new Date('2025-03-01T12:00Z'))?.[1], { celsius: 4.5 });
for (const [time, reading] of index.range({ gte: new Date('2025-03-01'), reverse: true })) {
  console.log(time, reading);
}
index.close();
