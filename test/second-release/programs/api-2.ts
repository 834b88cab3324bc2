import { open } from 'aulid';

const prices = open('prices.aulid', { values: 'string', fileVersion: 2 });
prices.put(1042, '9.50');
prices.close();
