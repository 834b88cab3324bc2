export { countBlocks, type BlockAccess, type CountingBackend, type Measurement } from './count-blocks.ts';
export { checkBackend } from './check-backend.ts';
export {
  crashTest,
  crashTestAsync,
  type AsyncCrashTestOptions,
  type CrashContext,
  type CrashReport,
  type CrashTestOptions,
} from './crash-test.ts';
export { checkAgainstModel, type ModelCheckOptions, type ModelReport } from './model/check-against-model.ts';
export type { ModelOperation } from './model/steps.ts';
export type { ModelSubject } from './model/subject.ts';
