import { readFully, writeFully, type Backend, type FileRole, type OpenMode, type Pager } from '@aulid/pager';

/** Reads `size` bytes, of which those past the end of the file are zeros. */
export function readRange(pager: Pick<Pager, 'read'>, offset: number, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  readFully(pager, offset, bytes);
  return bytes;
}

/** Runs `action` on a file, or gives `undefined` if that is missing. */
export function withFile<T>(
  backend: Backend,
  file: FileRole,
  mode: OpenMode,
  action: (pager: Pager) => T,
): T | undefined {
  const pager = backend.open(file, mode);
  try {
    return pager && action(pager);
  } finally {
    pager?.close();
  }
}

export function readFile(backend: Backend, file: FileRole): Uint8Array | undefined {
  return withFile(backend, file, 'read', (pager) => readRange(pager, 0, pager.length()));
}

/** Makes `bytes` all that a file holds. `undefined` deletes it. */
export function writeFile(backend: Backend, file: FileRole, bytes: Uint8Array | undefined): void {
  if (!bytes) return backend.remove(file);
  withFile(backend, file, 'create', (pager) => {
    writeFully(pager, 0, bytes);
    pager.truncate(bytes.length);
  });
}
