import assert from 'node:assert/strict';
import { json, openDatabase } from 'aulid';

const db = openDatabase('home.aulid');
const rooms = db.index('rooms', { keys: 'string', values: json<{ floor: number }>() });
const readings = db.index('readings', { keys: ['string', 'date'], values: 'float64' });

db.transaction(() => {
  rooms.put('attic', { floor: 2 });
  readings.put(['attic', new Date('2025-03-01T08:00Z')], 4.5);
  readings.put(['attic', new Date('2025-03-01T14:00Z')], 11);
});

assert.equal(rooms.get('attic')?.floor, 2);
for (const [[room, time], celsius] of readings.range({ prefix: ['attic'], reverse: true })) {
  console.log(room, time, celsius);
}
db.close();
