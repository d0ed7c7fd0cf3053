// Memory that must be given back, and who is named when it cannot be.

import { assert, assertEquals } from "@std/assert";
import { expect } from "@std/expect";
import {
  contract,
  flatten,
  lastSurvivors,
  naturals,
  range,
  settled,
  survivors,
  take,
  tracked,
} from "../helpers.ts";

contract("at most 16 objects outlive their readers", async ({ open }) => {
  const refs = [];
  const [r] = open(tracked(refs), { history: 0 });
  for (const count of [15, 1, 1, 15, 1, 217, 300]) {
    for (let i = 0; i < count; i++) await r.next();
    assert(await survivors(refs) <= 16, `after a walk to ${r.index}`);
  }
  r.index += 1000;
  await r.has(r.index);
  assert(await survivors(refs) <= 17, "after a skip");
});

contract(
  "objects that follow numbers are released as their readers pass",
  async ({ open }) => {
    for (const numbers of [1, 63, 64, 65, 300]) {
      const refs = [];
      const values = [range(0, numbers), tracked(refs)].values().flatMap((x) =>
        x
      );
      const [r] = open(values, { history: 0 });
      for (let i = 0; i < numbers - 1; i++) await r.next();
      await r.has(numbers + 39);
      for (let i = 0; i < 41; i++) await r.next();
      assert(await survivors(refs) <= 16, `after ${numbers} numbers`);
    }
  },
);

contract("a dropped fork holds nothing", async ({ open }) => {
  const refs = [];
  const [r] = open(tracked(refs), { history: 0 });
  const forks = [r.fork(), r.fork().fork()];
  for (let i = 0; i < 500; i++) await r.next();
  assertEquals(await lastSurvivors(refs, 499), 500);
  forks.length = 0;
  assert(await lastSurvivors(refs) <= 16);
  assertEquals(r.evaluated, 500);
});

contract(
  "a dropped first cursor holds nothing, and stays open",
  async ({ open }) => {
    const refs = [];
    const [fork, source] = (() => {
      const [r, source] = open(tracked(refs), { history: 0 });
      return [r.fork(), source];
    })();
    for (let i = 0; i < 500; i++) await fork.next();
    assert(await lastSurvivors(refs) <= 16);
    assertEquals([await fork.has(600), source.returns], [true, 0]);
  },
);

contract("an iterator keeps the fork that it came from", async ({ open }) => {
  const [r] = open(range(0, 100), { history: 0 });
  const { pieces, items, dropped } = (() => ({
    pieces: r.fork().chunks(0, 100),
    items: r.fork().indexed(),
    dropped: new WeakRef(r.fork()),
  }))();
  await take(r, 100);
  assertEquals(await lastSurvivors([dropped], 0), 0);
  assertEquals((await items.next()).value, { index: 0, value: 0 });
  await items.return();
  await lastSurvivors([dropped], -1);
  assertEquals(await flatten(pieces), range(0, 100));
});

contract(
  "a source that reads its own forks is still collected",
  async ({ build }) => {
    const ref = await (async () => {
      function* source() {
        while (true) yield [root.index + fork.index];
      }
      const generator = source();
      const root = build(generator, { history: 1 });
      const fork = root.fork();
      await fork.next();
      return new WeakRef(generator);
    })();
    assertEquals(await lastSurvivors([ref], 0), 0);
  },
);

contract(
  "the limit names the cursor that is in the way",
  async ({ open, fails }) => {
    const [r] = open(naturals(), { history: 2, limit: 10 });
    const [slow, fast] = [r.fork(3), r.fork(11)];
    r.index = 5;
    const { message } = await fails(
      () => fast.next(),
      RangeError,
      "cursor at index 3",
    );
    expect(message).toContain("move or close it");
    expect(message).not.toContain("raise");
    await slow.close();
    assertEquals(await fast.at(12), 12);
    await fails(() => fast.at(13), RangeError, "cursor at index 5");
    // No other cursor's move could make room for this one.
    await fails(() => fast.at(19), RangeError, "raise the limit");
  },
);

contract("a long read leaves nothing behind it", async ({ open }) => {
  const refs = [];
  const [r] = open(tracked(refs), { history: 0 });
  r.read(500); // Not awaited, so that this frame keeps no copy.
  await settled();
  assertEquals(r.oldest, 500);
  assert(await survivors(refs) <= 16);
});

contract(
  "a crowd of dropped forks is spread over many registries",
  async ({ open }) => {
    const { prototype, prototype: { register } } = FinalizationRegistry;
    const counts = new Map();
    prototype.register = function (...args) {
      counts.set(this, (counts.get(this) ?? 0) + 1);
      return register.apply(this, args);
    };
    const refs = [];
    const [r] = open(tracked(refs), { history: 0 });
    try {
      for (let i = 0; i < 5000; i++) r.fork();
    } finally {
      prototype.register = register;
    }
    assertEquals(Math.max(...counts.values()), 1000);
    counts.clear();
    for (let i = 0; i < 500; i++) await r.next();
    assert(await lastSurvivors(refs) <= 16);
  },
);
