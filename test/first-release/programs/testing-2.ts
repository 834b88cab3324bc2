import { open } from 'aulid';
import { checkAgainstModel } from 'aulid/testkit';

const report = checkAgainstModel({ open: (backend) => open(backend, { pageSize: 512 }), runs: 3 });
console.log(report.steps, report.modifications);
