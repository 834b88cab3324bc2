export { AulidRouter } from './aulid-router.ts';
export { OneReadRouter } from './one-read-router.ts';
export { resolveTuning } from './tuning.ts';
