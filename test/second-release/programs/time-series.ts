// Events keyed by time. Several may share a millisecond, and only the last seven days are kept.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json, openDatabase } from 'aulid';

interface Reading {
  sensor: string;
  celsius: number;
}

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const RETAINED_DAYS = 7;
const SENSORS = ['north', 'south'];

const midnight = (day: number): Date => new Date(Date.UTC(2025, 0, day));

const folder = mkdtempSync(join(tmpdir(), 'aulid-'));
const db = openDatabase(join(folder, 'events.aulid'));
const events = db.index('events', { keys: 'date', values: json<Reading>(), duplicates: true });

/** Adds a day's readings and drops the day that has expired, in one commit. */
function recordDay(day: number): void {
  db.transaction(() => {
    for (let offset = 0; offset < DAY; offset += 5 * MINUTE) {
      const time = new Date(midnight(day).getTime() + offset);
      for (const sensor of SENSORS) events.put(time, { sensor, celsius: day });
    }
    events.deleteRange({ lt: midnight(day + 1 - RETAINED_DAYS) });
  });
}

for (let day = 1; day <= 10; day++) recordDay(day);
const bytesAfterTenDays = events.stats().fileBytes;
for (let day = 11; day <= 31; day++) recordDay(day);

// A week is left, and the pages of expired days have been used again.
assert.equal(events.size, RETAINED_DAYS * 24 * 12 * SENSORS.length);
assert.deepEqual(events.first()?.[0], new Date('2025-01-25'));
assert.ok(events.stats().fileBytes < 1.1 * bytesAfterTenDays);

// Events of the same instant keep their order, even one that arrives late.
const noon = new Date('2025-01-30T12:00Z');
events.put(noon, { sensor: 'roof', celsius: 35 });
assert.deepEqual(
  [...events.getAll(noon)],
  [
    { sensor: 'north', celsius: 30 },
    { sensor: 'south', celsius: 30 },
    { sensor: 'roof', celsius: 35 },
  ],
);

// One hour of events, and the newest of all.
const hour = [...events.range({ gte: noon, lt: new Date('2025-01-30T13:00Z') })];
assert.equal(hour.length, 12 * SENSORS.length + 1);
const [newest] = events.range({ reverse: true, limit: 1 });
assert.deepEqual(newest, [new Date('2025-01-31T23:55Z'), { sensor: 'south', celsius: 31 }]);

console.log(`${events.size} events are kept. The newest:`, newest);
db.close();
rmSync(folder, { recursive: true });
