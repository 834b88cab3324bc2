// Tells the watchers on this thread of each commit. On a backend that is not a file, nothing else could.

const listeners = new Set<(fileId: bigint) => void>();

/** `listener` is called in the middle of a write, and must not use any store. Returns the function that removes it. */
export function onCommitInThread(listener: (fileId: bigint) => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export function announceCommit(fileId: bigint): void {
  if (listeners.size > 0) for (const listener of listeners) listener(fileId);
}
