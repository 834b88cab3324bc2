import assert from 'node:assert/strict';
import { openDatabase } from 'aulid';

const db = openDatabase('sensors.aulid');
const readings = db.index('readings', { keys: ['string', 'date'], values: 'float64' });
const at = (time: string) => new Date(`2025-03-01T${time}Z`);

readings.put(['boiler', at('08:00')], 61.5);
readings.put(['boiler', at('09:00')], 64);
readings.put(['roof', at('08:30')], 4.5);

const [latest] = readings.range({ prefix: ['boiler'], reverse: true, limit: 1 });
assert.deepEqual(latest, [['boiler', at('09:00')], 64]);

// Without the prefix, this would also delete the readings of every sensor that sorts before 'roof'.
assert.equal(readings.deleteRange({ prefix: ['roof'], lt: ['roof', at('09:00')] }), 1);
db.close();
