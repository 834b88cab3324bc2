import { InputError } from '../errors.ts';
import { MEBIBYTE } from '../limits.ts';
import type { Payload } from '../parse/values.ts';
import { ScratchFile } from '../storage/scratch-file.ts';
import { MAX_KEY_BYTES } from './record.ts';
import { RunBuffer } from './run-buffer.ts';
import { type Run, RunCursor } from './run-cursor.ts';

/** Larger runs sort more slowly, as they outgrow the processor's cache. */
const RUN_BYTES = 8 * MEBIBYTE;
const WINDOWS_BYTES = 32 * MEBIBYTE;
const SMALLEST_WINDOW_BYTES = 512;
const LARGEST_WINDOW_BYTES = 2 ** 16;

/**
 * A stable sort of more records than memory holds. Sorted runs go to one scratch file and are merged in one
 * pass; the windows on them share a fixed amount of memory.
 */
export class ExternalSort {
  readonly directory: string;
  readonly #file: ScratchFile;
  readonly #buffer: RunBuffer;
  readonly #runs: Run[] = [];

  constructor(directory: string, runBytes = RUN_BYTES) {
    this.directory = directory;
    this.#file = new ScratchFile(directory);
    this.#buffer = new RunBuffer(runBytes);
  }

  /** Records sort by the bytes of `key`. `place` is kept with the record, for messages about it. */
  add(key: Uint8Array, place: number, payload: Payload): void {
    if (key.length > MAX_KEY_BYTES) throw new InputError('The key is longer than any index allows.');
    if (this.#buffer.add(key, place, payload)) return;
    this.#spill(this.#buffer);
    if (this.#buffer.add(key, place, payload)) return;
    const alone = RunBuffer.sizedFor(key, payload);
    alone.add(key, place, payload);
    this.#spill(alone);
  }

  /** Yields a cursor on each record in turn, valid until the next step. It may be called again. */
  *sorted(): Generator<Pick<RunCursor, 'key' | 'place' | 'value'>> {
    this.#spill(this.#buffer);
    const share = Math.floor(WINDOWS_BYTES / this.#runs.length);
    const windowBytes = Math.min(Math.max(share, SMALLEST_WINDOW_BYTES), LARGEST_WINDOW_BYTES);
    const heap = this.#runs.map((run) => new RunCursor(this.#file, run, windowBytes));
    for (const cursor of heap) cursor.advance();
    heap.sort((left, right) => (left.precedes(right) ? -1 : 1));
    while (heap.length > 0) {
      yield heap[0];
      if (!heap[0].advance()) {
        heap[0] = heap[heap.length - 1];
        if (--heap.length === 0) return;
      }
      siftDown(heap);
    }
  }

  close(): void {
    this.#file.close();
  }

  #spill(buffer: RunBuffer): void {
    if (buffer.isEmpty) return;
    const start = this.#file.length();
    buffer.drain((bytes) => this.#file.append(bytes));
    this.#runs.push({ start, end: this.#file.length() });
  }
}

/** Restores a binary heap whose top has changed. */
function siftDown(heap: RunCursor[]): void {
  const cursor = heap[0];
  let parent = 0;
  for (let child = 1; child < heap.length; child = 2 * parent + 1) {
    if (child + 1 < heap.length && heap[child + 1].precedes(heap[child])) child++;
    if (cursor.precedes(heap[child])) break;
    heap[parent] = heap[child];
    parent = child;
  }
  heap[parent] = cursor;
}
