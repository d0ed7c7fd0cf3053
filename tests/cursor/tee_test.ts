import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { EvictedError, memo } from "../../mod.ts";
import {
  contract,
  counted,
  naturals,
  survivors,
  take,
  test,
  thrownBy,
  tracked,
} from "../helpers.ts";

contract(
  "branches start at the cursor, and share each pull",
  async ({ open, Class }) => {
    const [r, source] = open(naturals());
    await r.next();
    const branches = r.tee(3);
    assertEquals([
      branches.length,
      r.tee().length,
      r.tee(1).length,
      source.pulls,
    ], [3, 2, 1, 1]);
    for (const branch of branches) {
      assert(branch instanceof Class);
      assertEquals([await take(branch, 2), await branch.at(0)], [[1, 2], 0]);
    }
    assertEquals([r.index, source.pulls], [1, 3]);
  },
);

contract("memory follows the slowest open branch", async ({ open, fails }) => {
  const refs = [];
  const [r] = open(tracked(refs), { history: 0 });
  const [fast, slow] = r.tee();
  for (let i = 0; i < 500; i++) await fast.next();
  for (let i = 0; i < 200; i++) await slow.next();
  assertEquals([r.oldest, r.index], [200, 0]);
  await fails(() => r.next(), EvictedError);
  const alive = await survivors(refs);
  assert(alive >= 300 && alive <= 316, `${alive} are alive`);
  await slow.close();
  assert(await survivors(refs) <= 16);
  assertEquals([r.oldest, fast.index], [500, 500]);
});

contract(
  "the last branch out closes the source, once",
  async ({ open, fails }) => {
    for (const history of [0, Infinity]) {
      const [r, source] = open(naturals(), { history });
      const [a, b] = r.tee();
      await a.close();
      await a.close();
      assertEquals([await take(b, 2), source.returns], [[0, 1], 0]);
      const fork = b.fork();
      await b.close();
      await b.close();
      assertEquals(source.returns, 1);
      await fails(() => fork.next(), Error, "closed");
    }
  },
);

contract("branches of a branch take its place", async ({ open }) => {
  const [r, source] = open(naturals(), { history: 0 });
  const [a, b] = r.tee();
  const [b1, b2] = b.tee();
  for (const cursor of [a, b, b1]) await cursor.close();
  assertEquals([await take(b2, 2), source.returns], [[0, 1], 0]);
  await b2.close();
  assertEquals(source.returns, 1);
});

contract("a chain of tees needs no deep stack", async ({ open }) => {
  const [r, source] = open(naturals());
  let last = r;
  for (let i = 0; i < 50_000; i++) [last] = last.tee(1);
  await last.close();
  assertEquals(source.returns, 1);
});

contract("the branches of a fork leave the source open", async ({ open }) => {
  const [r, source] = open(naturals(), { history: 0 });
  for (const branch of r.fork().tee()) await branch.close();
  assertEquals([await take(r, 1), source.returns], [[0], 0]);
});

contract(
  "closing the first cursor still ends its branches",
  async ({ open, fails }) => {
    const [r, source] = open(naturals());
    const [a, b] = r.tee();
    await r.close();
    await fails(() => a.next(), Error, "closed");
    for (const branch of [a, b]) await branch.close();
    assertEquals(source.returns, 1);
  },
);

contract("the last branch reports a failure to close", async ({ build }) => {
  const [only] = build({
    next() {},
    return() {
      throw "own";
    },
  }).tee(1);
  assertStrictEquals(await thrownBy(() => only.close()), "own");
});

contract("a bad count leaves the cursor as it was", async ({ open }) => {
  const [r] = open(naturals(), { history: 0 });
  for (const count of [0, -1, 1.5, NaN, Infinity, 2 ** 32]) {
    assertThrows(() => r.tee(count), RangeError, `${count} as a count`);
  }
  for (const count of ["2", 2n, null]) {
    assertThrows(() => r.tee(count), TypeError, "as a count");
  }
  await take(r.fork(), 50);
  assertEquals([r.oldest, await r.at(0)], [0, 0]);
});

test("the branches of a loop over a Memo leave it open", () => {
  const source = counted(naturals());
  const values = memo(source);
  for (const branch of values[Symbol.iterator]().tee()) branch.close();
  assertEquals([values.at(3), source.returns], [3, 0]);
});

/** Each takes one turn of a loop, and returns the cursor to go on with. */
const TURNS = {
  "the side closes at once"(r) {
    const [next, side] = r.tee();
    side.close();
    return next;
  },
  "the side is split too"(r) {
    const [side, next] = r.tee();
    for (const branch of side.tee()) branch.close();
    return next;
  },
  "the sides close later, out of order"(r, sides) {
    const [next, side] = r.tee();
    if (sides.push(side) === 9) {
      for (const place of [4, 1, 2, 0]) sides.splice(place, 1)[0].close();
    }
    return next;
  },
  "there is no side": (r) => r.tee(1)[0],
};

for (const [name, turn] of Object.entries(TURNS)) {
  contract(`a loop of tees is flat when ${name}`, async ({ open }) => {
    const [root, source] = open(naturals(), { history: 0 });
    // An early cursor that is still in use must not keep the later ones.
    const [early] = root.tee(1);
    const sides = [];
    let r = early;
    const heapAfter = (turns) => {
      while (turns--) r = turn(r, sides);
      gc();
      return Deno.memoryUsage().heapUsed;
    };
    const [before, after] = [heapAfter(5000), heapAfter(50_000)];
    assert(after - before < 1e6, `${after - before} bytes were kept`);
    for (const cursor of [early, ...sides]) await cursor.close();
    assertEquals(source.returns, 0);
    await r.close();
    assertEquals(source.returns, 1);
  }, ({ inBlocks }) => !inBlocks);
}

contract("any cursor of a long chain can be split again", async ({ open }) => {
  for (let place = 1; place < 6; place++) {
    const [r, source] = open(naturals());
    const [first, other] = r.tee();
    const chain = [first];
    while (chain.length < 7) chain.push(chain.at(-1).tee(1)[0]);
    const [again] = chain[place].tee(1);
    for (const cursor of [chain.at(-1), other]) await cursor.close();
    assertEquals(source.returns, 0);
    await again.close();
    assertEquals(source.returns, 1);
  }
});

contract("a branch of a closed cursor keeps nothing open", async ({ open }) => {
  const [r, source] = open(naturals());
  const [first, other] = r.tee();
  const chain = [first];
  while (chain.length < 7) chain.push(chain.at(-1).tee(1)[0]);
  await chain.at(-1).close();
  for (const cursor of chain) cursor.tee();
  await other.close();
  assertEquals(source.returns, 1);
});
