// Orders, with secondary indexes by customer and by e-mail. The collection keeps them up, and the test kit shows that no
// crash and no failed I/O leaves them at odds.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { memoryBackend, openDatabase, structured, type Backend } from 'aulid';
import { crashTest, faultTest, type CrashTestOptions } from 'aulid/testkit';

interface Order {
  id: bigint;
  customer: number;
  email: string;
  cents: number;
}

function openShop(source: string | Backend) {
  const db = openDatabase(source);
  const orders = db.collection('orders', {
    of: structured<Order>(),
    key: { id: 'uint64' },
    indexes: { customer: { key: { customer: 'uint64' } }, email: { key: { email: 'string' } } },
  });
  return { db, orders, close: () => db.close() };
}

type Shop = ReturnType<typeof openShop>;

const STEPS: ((shop: Shop) => void)[] = [
  ({ orders }) => orders.add({ customer: 7, email: 'ada@example.com', cents: 950 }),
  ({ orders }) => orders.add({ customer: 8, email: 'grace@example.com', cents: 2000 }),
  ({ orders }) => orders.add({ customer: 7, email: 'ada@example.com', cents: 125 }),
  ({ orders }) => orders.update(1n, (order) => ({ ...order, email: 'ada@example.org', cents: 900 })),
  ({ orders }) => orders.delete(2n),
];

// Run the steps once, and keep the orders as they stand after each.
const shop = openShop(memoryBackend());
const history = [[...shop.orders]];
for (const step of STEPS) {
  step(shop);
  history.push([...shop.orders]);
}
const spent = Array.from(shop.orders.by.customer.getAll(7), ({ cents }) => cents);
assert.deepEqual(spent, [900, 125]);
assert.equal(shop.orders.by.email.get('ada@example.com')?.id, 3n);
shop.close();

const application: CrashTestOptions<Shop> = {
  open: openShop,
  workload(shop, acknowledge) {
    for (const step of STEPS) {
      step(shop);
      acknowledge();
    }
  },
  verify(shop, { acknowledged }) {
    shop.db.check(); // Also verifies each index against the orders.
    // Every step that had returned is there. The one under way is there whole or not at all.
    const allowed = history.slice(acknowledged, acknowledged + 2);
    assert.ok(allowed.some((orders) => isDeepStrictEqual(orders, [...shop.orders])));
  },
};
const { crashes } = crashTest(application);
const { faults } = await faultTest(application);
console.log(`The orders and their indexes agreed after each of ${crashes} crashes and ${faults} faults.`);
