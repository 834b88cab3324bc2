export type { RemoteDatabase, RemoteIndex } from './api/handles.ts';
export type { RemoteFetch, RemoteOptions } from './api/options.ts';
export { openRemote } from './open-remote.ts';
