import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import type { RemoteFetch } from 'aulid';

export const HOST = '127.0.0.1';

const START_MILLISECONDS = 120_000;

/** A real server, and how to put a file on it. */
export interface Server {
  /** Stores a file, in place of any of that name, and returns its URL. */
  publish(name: string, path: string): Promise<string>;
  /** Present if its requests must be signed. */
  readonly fetch?: RemoteFetch;
  stop(): Promise<void>;
}

export async function freePorts(count: number): Promise<number[]> {
  const listeners = Array.from({ length: count }, () => createServer().listen(0, HOST));
  await Promise.all(listeners.map((listener) => once(listener, 'listening')));
  const ports = listeners.map((listener) => (listener.address() as AddressInfo).port);
  await Promise.all(listeners.map((listener) => once(listener.close(), 'close')));
  return ports;
}

/** Starts a program, waits until `isReady`, and returns the function that stops it. */
export async function startProcess(
  program: string,
  args: string[],
  folder: string,
  isReady: () => Promise<boolean>,
): Promise<() => Promise<void>> {
  const child = execa(program, args, { cwd: folder, all: true, reject: false, forceKillAfterDelay: 1000 });
  const stop = async (): Promise<void> => {
    child.kill();
    await child;
  };
  for (
    const deadline = Date.now() + START_MILLISECONDS;
    !(await isReady().catch(() => false));
    await sleep(200)
  ) {
    if (child.exitCode === null && Date.now() < deadline) continue;
    await stop();
    throw new Error(`${program} did not start:\n${(await child).all?.slice(-4000)}`);
  }
  return stop;
}
