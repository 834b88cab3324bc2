import { closeSync, openSync } from 'node:fs';
import { createServer, type Server } from 'node:net';

/**
 * Binds a local socket or named pipe that serves nothing and keeps no event loop alive. Gives `undefined` if
 * that fails: binding is synchronous, but the reason for a failure is only reported on a later tick.
 */
export function listen(path: string): Server | undefined {
  const server = createServer((connection) => connection.destroy());
  server.on('error', () => {});
  // Without `exclusive`, a cluster's workers would share one socket.
  server.listen({ path, exclusive: true });
  return server.listening ? server.unref() : undefined;
}

/** Throws EMFILE unless `count` descriptors are free. Sockets and threads that lack them do not say so in time. */
export function requireDescriptors(count: number, readablePath: string): void {
  const descriptors: number[] = [];
  try {
    while (descriptors.length < count) descriptors.push(openSync(readablePath, 'r'));
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
  }
}
