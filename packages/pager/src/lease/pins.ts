import type { DataFile } from '../format/data-file.ts';
import { MemoryFile, MemoryPager } from '../io/memory-file.ts';
import type { OpenMode, Pager, Shelf } from '../io/pager.ts';

// What the handles of one thread know of each other's snapshots, by the id of their file.

class MemoryShelf implements Shelf {
  readonly #files = new Map<string, MemoryFile>();

  list(): string[] {
    return [...this.#files.keys()];
  }

  mark(name: string): boolean {
    return this.open(name, 'create') !== undefined;
  }

  hold(name: string): () => void {
    this.mark(name);
    return () => this.remove([name]);
  }

  isHeld(): boolean {
    return true;
  }

  open(name: string, mode: OpenMode): Pager | undefined {
    if (mode === 'create' && !this.#files.has(name)) this.#files.set(name, new MemoryFile());
    const file = this.#files.get(name);
    return file && new MemoryPager(file, mode !== 'read');
  }

  remove(names: readonly string[]): boolean {
    for (const name of names) this.#files.delete(name);
    return this.#files.size === 0;
  }

  freeBytes(): number {
    return Infinity;
  }
}

const pinnedFiles = new Map<bigint, { readonly pins: Set<{ show(): void }>; readonly shelf: MemoryShelf }>();

/** Returns the function that removes it. */
export function addPin({ header: { fileId } }: DataFile, pin: { show(): void }): () => void {
  const pinned = pinnedFiles.get(fileId) ?? { pins: new Set(), shelf: new MemoryShelf() };
  pinnedFiles.set(fileId, pinned);
  pinned.pins.add(pin);
  return () => {
    if (pinned.pins.delete(pin) && pinned.pins.size === 0) pinnedFiles.delete(fileId);
  };
}

export function showPins({ header }: DataFile): void {
  for (const pin of pinnedFiles.get(header.fileId)?.pins ?? []) pin.show();
}

/** A backend without a shelf has one in memory, for as long as this thread has a snapshot of its file. */
export function shelfOf({ file, header }: DataFile): Shelf | undefined {
  return file.shelf ?? pinnedFiles.get(header.fileId)?.shelf;
}
