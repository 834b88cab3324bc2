// Sensor readings keyed by [sensor, time]. Each sensor's readings lie together in time order, so every question below
// is one seek and a short scan.
import assert from 'node:assert/strict';
import { memoryBackend, openDatabase } from 'aulid';

const MINUTE = 60_000;
const at = (time: string): Date => new Date(`2025-03-01T${time}Z`);

const db = openDatabase(memoryBackend()); // or a path
const readings = db.index('readings', { keys: ['string', 'date'], values: 'float64' });

// A day of readings, which arrive in time order with the sensors interleaved.
db.transaction(() => {
  for (let minute = 0; minute < 24 * 60; minute += 5) {
    const time = new Date(at('00:00').getTime() + minute * MINUTE);
    readings.put(['boiler', time], 60 + (minute % 60) / 10);
    readings.put(['boiler-room', time], 18);
    readings.put(['roof', time], minute / 100);
  }
});

/** A sensor's last reading up to `time`. The prefix keeps the scan from running into the sensor before it. */
function readingAt(sensor: string, time: Date): number | undefined {
  const [pair] = readings.range({ prefix: [sensor], lte: [sensor, time], reverse: true, limit: 1 });
  return pair?.[1];
}

function mean(sensor: string, from: Date, to: Date): number {
  let [sum, count] = [0, 0];
  for (const { values } of readings.columns({ gte: [sensor, from], lt: [sensor, to] })) {
    for (const celsius of values) sum += celsius;
    count += values.length;
  }
  return sum / count;
}

/** Lists the sensors with one seek each, by jumping past the last time that a sensor can have. */
function* sensors(): Generator<string> {
  const endOfTime = new Date(8.64e15);
  for (let key = readings.first()?.[0]; key; [key] = readings.keys({ gt: [key[0], endOfTime], limit: 1 })) {
    yield key[0];
  }
}

assert.deepEqual([...sensors()], ['boiler', 'boiler-room', 'roof']);
assert.equal(readingAt('roof', at('10:02')), 6);
assert.equal(readingAt('roof', new Date('2024-01-01')), undefined);
assert.equal(mean('boiler', at('08:00'), at('09:00')), 62.75);

// A prefix matches whole elements, so this leaves out 'boiler-room'.
assert.equal(readings.count({ prefix: ['boiler'] }), 24 * 12);

// Expire the morning's readings of every sensor, in one commit.
db.transaction(() => {
  for (const sensor of sensors()) readings.deleteRange({ prefix: [sensor], lt: [sensor, at('12:00')] });
});
assert.equal(readings.size, 3 * 12 * 12);

console.log(`${readings.size} readings are kept. The roof at 18:00: ${readingAt('roof', at('18:00'))} °C`);
db.close();
