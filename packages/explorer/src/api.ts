// Public types that `aulid` and `aulid/web` both export. The code that runs under either can name neither entry point.
export type { AnyKeyType, AnyValueType, Database, ExplainStep, Explanation } from '@aulid/core';
export type { RemoteDatabase } from '@aulid/remote/portable';
