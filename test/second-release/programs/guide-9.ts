import assert from 'node:assert/strict';
import { openDatabase, type Database } from 'aulid';

declare global {
  var appDatabase: Database | undefined;
}
const database = () => (globalThis.appDatabase ??= openDatabase('app.aulid'));

assert.equal(database(), database());
database().close();
