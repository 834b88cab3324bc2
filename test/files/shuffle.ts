// A seeded mix of what programs and people do to the files of several indexes in one folder, beside a model of it.
import assert from 'node:assert/strict';
import { copyFileSync, existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '@aulid/backends';
import { AulidError, faultBackend, fileBackend, open } from 'aulid';
import { folder, run } from './support.ts';

const KEYS = 150;
const PAGE_SIZE = 512;

const headOf = ({ path }) => readFileSync(path).subarray(0, 2 * PAGE_SIZE);
const contents = (index) => Array.from(index.range(), ([, value]) => Number(value));

/** Returns the action's result, or `undefined` if it throws one of these codes. */
function refusable(codes, action) {
  try {
    return action() ?? true;
  } catch (error) {
    if (error instanceof AulidError && codes.includes(error.code)) return undefined;
    throw error;
  }
}

class Shuffle {
  counts = {};
  /** Every value written is new, so a state that mixes two commits is in no file's history. */
  #lastValue = 0;
  #writers = [];
  #readers = [];

  constructor(seed, options) {
    this.random = new Random(seed);
    this.options = { pageSize: PAGE_SIZE, checkpointPages: 12, ...options };
    const directory = folder();
    // `file` models the data file that has the name. `hasStrayLog` is set where another file's log may lie.
    this.names = ['a', 'b', 'c'].map((name) => ({ path: join(directory, name), file: undefined }));
  }

  step() {
    const action = this.#pick(Object.entries(WEIGHTS).flatMap(([name, weight]) => Array(weight).fill(name)));
    if (this[action]() !== false) this.counts[action] = (this.counts[action] ?? 0) + 1;
  }

  finish() {
    while (this.#writers.length > 0) this.close();
    for (const { index } of this.#readers) index.close();
    for (const name of this.names) {
      if (name.hasStrayLog) this.#clearSideFiles(name);
      if (name.file === undefined) continue;
      const index = open(name.path);
      index.check();
      assert.deepEqual(contents(index), name.file.state);
      index.close();
    }
  }

  openWriter() {
    const name = this.#pick(this.names);
    const backend = faultBackend(fileBackend(name.path));
    const refusals = [this.#isHeld(name) && 'LOCKED', name.hasStrayLog && 'FOREIGN_LOG'];
    const index = refusable(refusals, () => open(backend, { ...this.options, poolPages: this.#poolPages() }));
    if (index === undefined) return false;
    assert.ok(!this.#writers.some(({ file }) => file === name.file), 'two writers have one file');
    name.hasStrayLog = false;
    if (name.file === undefined) {
      name.file = { state: Array(KEYS).fill(++this.#lastValue), history: new Set(), inode: {} };
      index.bulkLoad(name.file.state.map((value, key) => [key, value]));
      this.#record(name.file, name.file.state);
    }
    assert.deepEqual(contents(index), name.file.state);
    this.#writers.push({ name, file: name.file, index, backend, isDisturbed: false });
  }

  put() {
    const writer = this.#pick(this.#writers);
    if (writer === undefined) return false;
    const { index, file } = writer;
    const [keys, value] = [[0, 1].map(() => this.random.below(KEYS)), ++this.#lastValue];
    const commit = () => index.transaction(() => keys.forEach((key) => index.put(key, value)));
    if (!refusable(this.#refusalsOf(writer), commit)) return false;
    this.#record(
      file,
      file.state.map((old, key) => (keys.includes(key) ? value : old)),
    );
    refusable(this.#refusalsOf(writer), () => assert.deepEqual(contents(index), file.state));
  }

  close() {
    const writer = this.#take(this.#writers);
    if (writer === undefined) return false;
    if (writer.file.isGone) assert.throws(() => writer.index.close(), { code: 'FILE_REPLACED' });
    else refusable(this.#refusalsOf(writer), () => writer.index.close());
  }

  kill() {
    const writer = this.#take(this.#writers);
    return writer !== undefined && writer.backend.crash('kill');
  }

  /** Another process commits, and dies by SIGKILL. */
  killProcess() {
    const name = this.#pick(this.names);
    const { path, file } = name;
    if (file === undefined || name.hasStrayLog || this.#isHeld(name)) return false;
    const [key, value] = [this.random.below(KEYS), ++this.#lastValue];
    const program = `require('fs').writeSync(1, attempt(() => open(path).put(${key}, ${value})));`;
    const outcome = run(path, `${program} process.kill(process.pid, 'SIGKILL');`);
    assert.equal(outcome, 'ok');
    this.#record(file, file.state.with(key, value));
  }

  rename() {
    const [from, to] = this.#twoNames();
    if (from === undefined) return false;
    const { file } = from;
    const writer = this.#writers.find((writer) => writer.file === file);
    const leavesLog = writer !== undefined && !writer.isDisturbed && this.random.chance(0.3);
    this.#vacate(to);
    renameSync(from.path, to.path);
    if (existsSync(`${from.path}-wal`) && !leavesLog) {
      renameSync(`${from.path}-wal`, `${to.path}-wal`);
      to.hasStrayLog = false;
    }
    [from.file, to.file] = [undefined, file];
    for (const other of this.#writers) other.isDisturbed ||= other.name === to || other === writer;
    // Commits in a log that was left behind are safe once the writer has noticed.
    if (leavesLog) writer.index.sync();
  }

  copyOver() {
    const [from, to] = this.#twoNames();
    if (from === undefined || existsSync(`${from.path}-wal`)) return false;
    const overwritten = to.file;
    this.#vacate(to);
    copyFileSync(from.path, to.path);
    const { state } = from.file;
    to.file = { state, history: new Set([state.join()]), inode: overwritten?.inode ?? {} };
    // A reader whose file was moved here sees what is copied into it.
    for (const { files } of this.#readers) if (files.has(overwritten)) files.add(to.file);
  }

  delete() {
    const name = this.#pick(this.names);
    if (name.file === undefined) return false;
    this.#vacate(name);
    rmSync(name.path);
  }

  openReader() {
    const name = this.#pick(this.names);
    if (name.file === undefined) return false;
    if (this.#readers.length === 4) this.#take(this.#readers).index.close();
    const options = { readOnly: true, poolPages: this.#poolPages() };
    const index = refusable([name.hasStrayLog && 'FOREIGN_LOG'], () => open(name.path, options));
    return index !== undefined && this.#readers.push({ name, index, files: new Set([name.file]) });
  }

  /** A scan gives a whole commit of a file that has had the reader's name, or a typed error. */
  read() {
    const reader = this.#pick(this.#readers);
    if (reader === undefined) return false;
    const { name, index, files } = reader;
    const isUndisturbed = files.size === 1 && files.has(name.file) && !name.hasStrayLog;
    if (name.file !== undefined) files.add(name.file);
    const refusals = isUndisturbed ? ['SNAPSHOT_EXPIRED'] : ['SNAPSHOT_EXPIRED', 'FOREIGN_LOG', 'NOT_FOUND'];
    const seen = refusable(refusals, () => contents(index).join());
    if (seen === undefined) return false;
    assert.ok(
      [...files].some(({ history }) => history.has(seen)),
      'a scan gave what was never committed',
    );
  }

  refresh() {
    const reader = this.#pick(this.#readers);
    if (reader?.name.file === undefined) return false;
    const { name, index, files } = reader;
    files.add(name.file);
    if (!refusable([name.hasStrayLog && 'FOREIGN_LOG'], () => index.refresh())) return false;
    assert.deepEqual(contents(index), name.file.state);
  }

  #isHeld(name) {
    return this.#writers.some((writer) => writer.name === name || writer.file.inode === name.file?.inode);
  }

  #record(file, state) {
    file.state = state;
    file.history.add(state.join());
  }

  #refusalsOf(writer) {
    return writer.file.isGone || writer.isDisturbed ? ['FILE_REPLACED'] : [];
  }

  /** The name's data file is about to go. Its side files may go with it, or stay. */
  #vacate(name) {
    if (name.file !== undefined) Object.assign(name.file, { isGone: true, head: headOf(name) });
    name.former = name.file ?? name.former;
    name.file = undefined;
    name.hasStrayLog = existsSync(`${name.path}-wal`);
    if (this.random.chance(0.6)) this.#clearSideFiles(name);
  }

  #clearSideFiles(name) {
    for (const suffix of ['-wal', '-lock']) rmSync(name.path + suffix, { force: true });
    for (const writer of this.#writers) writer.isDisturbed ||= writer.name === name;
    name.hasStrayLog = false;
  }

  /** A copy that is the same commit as a file that it follows takes over that file's log or writer, and is left out. */
  #twoNames() {
    const [from, to] = [this.#pick(this.names), this.#pick(this.names)];
    if (from === to || from.file === undefined || from.hasStrayLog) return [];
    const heads = [
      to.file && headOf(to),
      to.hasStrayLog && to.former?.head,
      ...this.#writers.map(({ file }) => file.head),
    ];
    return heads.some((head) => head && headOf(from).equals(head)) ? [] : [from, to];
  }

  #poolPages() {
    return this.#pick([0, 3, 100]);
  }

  #pick(items) {
    return items[this.random.below(items.length)];
  }

  #take(items) {
    return items.splice(this.random.below(items.length), 1)[0];
  }
}

const WEIGHTS = {
  openWriter: 24,
  put: 50,
  close: 24,
  kill: 6,
  killProcess: 1,
  rename: 5,
  copyOver: 14,
  delete: 1,
  openReader: 8,
  read: 30,
  refresh: 12,
};

/** Returns how often each action took effect. */
export function shuffle(seed, steps, options) {
  const world = new Shuffle(seed, options);
  for (let step = 0; step < steps; step++) {
    try {
      world.step();
    } catch (cause) {
      throw new Error(`Seed ${seed} fails at step ${step}: ${cause.stack}`, { cause });
    }
  }
  world.finish();
  return world.counts;
}
