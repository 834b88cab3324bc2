export { opfsBackend, type OpfsBackend, type OpfsOptions } from './opfs/opfs-backend.ts';
export { connect, type Calls, type Connection } from './tabs/connect.ts';
export type { Service } from './tabs/protocol.ts';
export { serve } from './tabs/serve.ts';
