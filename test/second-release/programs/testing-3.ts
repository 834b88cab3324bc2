import { openDatabase } from 'aulid';
import { checkAgainstModel } from 'aulid/testkit';

const report = checkAgainstModel({
  open: (backend) => openDatabase(backend, { pageSize: 512 }).index('words', { keys: 'string' }),
  runs: 3,
  maxBatch: 200,
});
console.log(report.steps, report.modifications);
