// Orders, with secondary indexes by customer and by e-mail. One transaction writes all three, and crashTest shows that
// no crash leaves them at odds.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { json, memoryBackend, openDatabase, type Backend } from 'aulid';
import { crashTest } from 'aulid/testkit';

interface Order {
  customer: number;
  email: string;
  cents: number;
}

function openShop(source: string | Backend) {
  const db = openDatabase(source);
  const orders = db.index('orders', { values: json<Order>() });
  // Two ways to index a field that orders share. A tuple key can carry a value, here to total without the orders...
  const byCustomer = db.index('by-customer', { keys: ['uint64', 'uint64'], values: 'int64' });
  // ...and duplicates keep the ids of one key in the order in which they were added.
  const byEmail = db.index('by-email', { keys: 'string', duplicates: true });

  function remove(id: bigint): void {
    db.transaction(() => {
      const order = orders.get(id);
      if (order === undefined) return;
      orders.delete(id);
      byCustomer.delete([order.customer, id]);
      byEmail.delete(order.email.toLowerCase(), id);
    });
  }

  function save(id: bigint, order: Order): void {
    db.transaction(() => {
      remove(id);
      orders.put(id, order);
      byCustomer.put([order.customer, id], order.cents);
      byEmail.put(order.email.toLowerCase(), id);
    });
  }

  /** Throws unless each secondary index has exactly one entry for each order. */
  function check(): void {
    db.check();
    assert.deepEqual([byCustomer.size, byEmail.size], [orders.size, orders.size]);
    for (const [id, { customer, email, cents }] of orders) {
      assert.equal(byCustomer.get([customer, id]), BigInt(cents));
      assert.ok([...byEmail.getAll(email.toLowerCase())].includes(id));
    }
  }

  return {
    save,
    remove,
    check,
    all: () => [...orders],
    sentTo: (email: string) => orders.getMany(byEmail.getAll(email.toLowerCase())),
    spentBy: (customer: number) =>
      [...byCustomer.range({ prefix: [customer] })].reduce((sum, [, cents]) => sum + cents, 0n),
    close: () => db.close(),
  };
}

type Shop = ReturnType<typeof openShop>;

const STEPS: ((shop: Shop) => void)[] = [
  (shop) => shop.save(1n, { customer: 7, email: 'Ada@example.com', cents: 950 }),
  (shop) => shop.save(2n, { customer: 8, email: 'grace@example.com', cents: 2000 }),
  (shop) => shop.save(3n, { customer: 7, email: 'ada@example.com', cents: 125 }),
  (shop) => shop.save(1n, { customer: 7, email: 'ada@example.org', cents: 900 }),
  (shop) => shop.remove(2n),
];

// Run the steps once, and keep the orders as they stand after each.
const shop = openShop(memoryBackend());
const history = [shop.all()];
for (const step of STEPS) {
  step(shop);
  history.push(shop.all());
}
assert.equal(shop.spentBy(7), 1025n);
assert.deepEqual(shop.sentTo('ADA@example.com'), [{ customer: 7, email: 'ada@example.com', cents: 125 }]);
shop.close();

const report = crashTest({
  open: openShop,
  workload(shop, acknowledge) {
    for (const step of STEPS) {
      step(shop);
      acknowledge();
    }
  },
  verify(shop, { acknowledged }) {
    shop.check();
    // Every step that had returned is there. The one under way is there whole or not at all.
    const allowed = history.slice(acknowledged, acknowledged + 2);
    assert.ok(allowed.some((orders) => isDeepStrictEqual(orders, shop.all())));
  },
});
console.log(`The three indexes agreed after each of ${report.crashes + report.recoveryCrashes} crashes.`);
