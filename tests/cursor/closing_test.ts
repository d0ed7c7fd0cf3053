import { assertEquals, assertStrictEquals } from "@std/assert";
import { assertSpyCalls, spy } from "@std/testing/mock";
import { AsyncReiterator } from "../../mod.ts";
import {
  contract,
  naturals,
  settled,
  take,
  test,
  thrownBy,
} from "../helpers.ts";

contract(
  "close returns the source once and keeps the cache",
  async ({ open, fails }) => {
    const [r, source] = open(naturals());
    const fork = r.fork();
    await take(r, 2);
    await r.close();
    await r.close();
    assertEquals([await r.slice(), await take(fork, 2)], [[0, 1], [0, 1]]);
    for (
      const read of [
        () => r.next(),
        () => fork.next(),
        () => r.has(2),
        () => r.slice(0, Infinity),
        () => r.chunks(2, 3).next(),
      ]
    ) {
      await fails(read, Error, "index 2: the sequence was closed");
    }
    assertEquals([r.index, r.exhausted, r.size], [2, false, undefined]);
    assertEquals([source.pulls, source.returns], [2, 1]);
  },
);

contract("close returns a source that was never read", async ({ open }) => {
  const [r, source] = open(naturals());
  await r.close();
  assertEquals([source.pulls, source.returns], [0, 1]);
});

contract(
  "close leaves a finished source alone, and its end stays an end",
  async ({ open }) => {
    const [r, source] = open("a");
    await r.at(1);
    await r.close();
    assertEquals([await r.has(1), r.exhausted, source.returns], [
      false,
      true,
      0,
    ]);
  },
);

contract(
  "closing a fork leaves the source and the fork working",
  async ({ open }) => {
    const [r, source] = open(naturals());
    const fork = r.fork().fork();
    await fork.close();
    assertEquals([await take(fork, 2), await r.at(2), source.returns], [
      [0, 1],
      2,
      0,
    ]);
  },
);

contract("using closes", async ({ build, isAsync }) => {
  const source = { next: spy(), return: spy() };
  if (isAsync) {
    await using _ = build(source);
  } else {
    using _ = build(source);
  }
  assertSpyCalls(source.return, 1);
  assertSpyCalls(source.next, 0);
});

contract("a source need not have return", async ({ build, fails }) => {
  const bare = { next: () => ({ value: [0.5], done: false }) };
  for (const source of [bare, { [Symbol.iterator]: () => bare }]) {
    const r = build(source);
    await r.close();
    await fails(() => r.at(0), Error, "closed");
    await fails(
      () => build(source, { type: Int8Array }).at(0),
      Error,
      "Cannot store",
    );
  }
});

contract(
  "an error from return comes from close, but never hides a misfit",
  async ({ build, fails }) => {
    const source = {
      next: () => ({ value: ["text"], done: false }),
      return: spy(() => {
        throw "from return";
      }),
    };
    const r = build(source);
    assertStrictEquals(await thrownBy(() => r.close()), "from return");
    await fails(() => r.at(0), Error, "closed");
    await fails(
      () => build(source, { type: Int8Array }).at(0),
      TypeError,
      "Cannot store",
    );
    assertSpyCalls(source.return, 2);
  },
);

contract(
  "a generator may close its own cursor",
  async ({ build, fails, inBlocks }) => {
    const cleanUp = spy();
    const r = build((function* () {
      try {
        r.close();
        while (true) yield inBlocks ? [1] : 1;
      } finally {
        cleanUp();
      }
    })());
    await fails(() => r.at(5), Error, "closed");
    await settled();
    assertSpyCalls(cleanUp, 1);
  },
);

/** A cursor whose clean-up fails when `fail` is called, and not before. */
function slowToClose(history) {
  const { promise, reject } = Promise.withResolvers();
  const source = { next() {}, return: () => promise };
  return { first: new AsyncReiterator(source, { history }), fail: reject };
}

/** Closes each cursor, and gives a list that says how each call stands. */
function closeEach(cursors) {
  const states = cursors.map(() => "waiting");
  for (const [i, cursor] of cursors.entries()) {
    cursor.close().then(() => "resolved", String).then((s) => states[i] = s);
  }
  return states;
}

test("the last branch, and each trunk that it closed, wait and reject", async () => {
  for (const history of [undefined, 0]) {
    // A long chain of trunks is shortened, which must not show.
    for (let depth = 1; depth <= 6; depth++) {
      const { first, fail } = slowToClose(history);
      const chain = [first];
      const siblings = [];
      while (chain.length <= depth) {
        const [sibling, branch] = chain[0].tee();
        await sibling.close();
        siblings.push(sibling);
        chain.unshift(branch);
      }
      const cursors = [chain[0], ...chain];
      const states = closeEach(cursors);
      await settled();
      assertEquals(states, cursors.map(() => "waiting"));
      fail("failed");
      const later = closeEach([...cursors, ...siblings]);
      await settled();
      assertEquals(states, cursors.map(() => "failed"));
      assertEquals(later, [...states, ...siblings.map(() => "resolved")]);
    }
  }
});
