export { countBlocks, type BlockAccess, type CountingBackend, type Measurement } from './count-blocks.ts';
export { checkBackend } from './check-backend.ts';
export {
  crashTest,
  crashTestAsync,
  type AsyncCrashTestOptions,
  type CrashReport,
  type CrashTestOptions,
} from './sweep/crash-test.ts';
export { faultTest, type FaultReport, type FaultTestOptions } from './sweep/fault-test.ts';
export type { CrashContext } from './sweep/options.ts';
export type { PageKind } from './page-labels.ts';
export { checkAgainstModel, type ModelCheckOptions, type ModelReport } from './model/check-against-model.ts';
export type { ModelOperation } from './model/steps.ts';
export type { ModelSubject } from './model/subject.ts';
