export { opfsBackend, type OpfsBackend, type OpfsOptions } from './opfs/opfs-backend.ts';
