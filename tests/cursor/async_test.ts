import {
  assertEquals,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { assertSpyCalls, spy } from "@std/testing/mock";
import { AsyncReiterator } from "../../mod.ts";
import {
  assertSame,
  CHUNK,
  counted,
  DONE,
  failing,
  manual,
  naturals,
  range,
  settled,
  test,
  thrownBy,
} from "../helpers.ts";

const nexts = (r, count) => range(0, count).map(() => r.next());
const values = async (steps) =>
  (await Promise.all(steps)).map((step) => step.value);

test("one pull is in flight however many reads wait, and none without one", async () => {
  const source = manual();
  const r = new AsyncReiterator(source);
  const reads = [r.at(1), r.fork().next(), r.slice(0, 2), r.has(0)];
  await settled();
  assertEquals(source.pulls.length, 1);
  await source.give("a");
  assertEquals(source.pulls.length, 2);
  await source.give("b");
  assertEquals(await Promise.all(reads), ["b", { value: "a", done: false }, [
    "a",
    "b",
  ], true]);
  assertEquals(source.pulls.length, 2);
});

test("a read waits for its own index only", async () => {
  const source = manual();
  const r = new AsyncReiterator(source, { prefix: ["a"] });
  const far = r.at(2);
  const near = r.at(1);
  assertEquals([
    await r.at(0),
    await r.slice(),
    await r.gather([0]),
    (await r.next()).value,
  ], ["a", ["a"], ["a"], "a"]);
  await source.give("b");
  assertEquals(await near, "b");
  await source.give("c");
  assertEquals(await far, "c");
});

test("many reads in any order each get their value", async () => {
  const indexes = range(0, 20_000).map((i) => i * 7919 % 10_007);
  const source = counted(naturals());
  const r = new AsyncReiterator(source);
  assertSame(await Promise.all(indexes.map((i) => r.at(i))), indexes);
  assertEquals(source.pulls, 10_007);
});

test("overlapping next calls get consecutive values, in call order", async () => {
  const r = new AsyncReiterator("bcd", { prefix: ["a"] });
  const order = [];
  const steps = nexts(r, 6).map((step, i) => step.finally(() => order.push(i)));
  assertEquals(await values(steps), ["a", "b", "c", "d", undefined, undefined]);
  assertEquals([order, r.index], [range(0, 6), 4]);
});

test("a peek after a waiting next looks past it", async () => {
  const r = new AsyncReiterator("abc", { history: 0 });
  const reads = [
    r.peek(),
    r.next(),
    r.peek(),
    r.slice(1, 3),
    r.next(),
    r.next(),
  ];
  const [before, , after, rest] = await Promise.all(reads);
  assertEquals([before, after, rest, r.oldest], ["a", "b", ["b", "c"], 3]);
});

test("a rejection part-way fails the calls from there on, and the cursor stays", async () => {
  const r = new AsyncReiterator(failing("ab", "own"), { history: 1 });
  const outcomes = await Promise.allSettled(nexts(r, 4));
  assertEquals(outcomes.map((x) => x.reason ?? x.value.value), [
    "a",
    "b",
    "own",
    "own",
  ]);
  assertEquals([r.index, r.oldest, await r.at(1)], [2, 1, "b"]);
});

test("a waiting next does not undo a later seek", async () => {
  const r = new AsyncReiterator("ab", { history: 0 });
  const steps = nexts(r, 3);
  r.index = 7;
  assertEquals([await values(steps), r.index], [["a", "b", undefined], 7]);

  const again = new AsyncReiterator("ab", { history: 0 });
  const step = again.next();
  again.restart();
  assertEquals([(await step).value, (await again.next()).value], ["a", "a"]);
});

test("overlapping next calls run through a small limit", async () => {
  const options = { history: 0, limit: 1 };
  for (
    const r of [
      new AsyncReiterator(naturals(), options),
      AsyncReiterator.fromChunks([range(0, 1000)], options),
    ]
  ) {
    assertSame(await values(nexts(r, 1000)), range(0, 1000));
  }
});

test("a waiting read keeps its values when its cursor moves on", async () => {
  const r = new AsyncReiterator(naturals(), { history: 0, limit: 3 * CHUNK });
  const reads = [r.slice(1, 2 * CHUNK), r.gather([2 * CHUNK, 0])];
  r.index = 9 * CHUNK;
  const step = r.next();
  assertSame(await reads[0], range(1, 2 * CHUNK));
  assertEquals([await reads[1], (await step).value], [
    [2 * CHUNK, 0],
    9 * CHUNK,
  ]);
});

test("a piece does not wait for more than its first value", async () => {
  const source = manual();
  const piece = new AsyncReiterator(source).chunks(0, Infinity).next();
  await source.give("a");
  assertEquals([(await piece).value, source.pulls.length], [["a"], 1]);
});

test("gather reads the indexes it was called with", async () => {
  const indexes = [2, 0];
  const picked = new AsyncReiterator("abc").gather(indexes);
  indexes.fill(1);
  assertEquals(await picked, ["c", "a"]);
});

test("close rejects waiting reads at once, though the source is stalled", async () => {
  const source = manual();
  const r = new AsyncReiterator(source, { prefix: ["a"] });
  r.index = 1;
  const reads = [
    r.next(),
    r.next(),
    r.at(9),
    r.fork().get(),
    r.chunks(1, 5).next(),
  ];
  await r.close();
  for (const read of [...reads, r.at(1)]) {
    await assertRejects(() => read, Error, "closed");
  }
  assertEquals([await r.at(0), r.index, source.pulls.length, source.returns], [
    "a",
    1,
    1,
    1,
  ]);
});

test("whatever a pull gives after close is ignored", async () => {
  const answers = [
    (pull) => pull.resolve({ value: 1, done: false }),
    (pull) => pull.resolve(DONE),
    (pull) => pull.reject(new Error("late")),
  ];
  for (const answer of answers) {
    const source = manual();
    const r = new AsyncReiterator(source);
    const read = assertRejects(() => r.at(0), Error, "closed");
    await r[Symbol.asyncDispose]();
    answer(source.pulls[0]);
    await Promise.all([read, settled()]);
    await assertRejects(() => r.at(0), Error, "closed");
    assertEquals([r.evaluated, r.exhausted, source.pulls.length], [
      0,
      false,
      1,
    ]);
  }
});

test("close waits for the clean-up of an idle source", async () => {
  const cleanUp = spy();
  const r = new AsyncReiterator((async function* () {
    try {
      yield 1;
    } finally {
      await settled();
      cleanUp();
    }
  })());
  await r.next();
  r.close();
  await r.close();
  assertSpyCalls(cleanUp, 1);
});

test("a failed clean-up that nobody awaits is not an unhandled rejection", async () => {
  const source = {
    next: () => ({ value: "text", done: false }),
    return: spy(() => Promise.reject("own")),
  };
  new AsyncReiterator(source).close();
  await assertRejects(
    () => new AsyncReiterator(source, { type: Int8Array }).at(0),
    TypeError,
  );
  await settled();
  assertSpyCalls(source.return, 2);
});

test("a source that awaits its own future waits until close", async () => {
  const r = new AsyncReiterator((async function* () {
    yield await r.at(0);
  })());
  const read = r.at(0);
  assertEquals(
    await Promise.race([read, settled().then(() => "waiting")]),
    "waiting",
  );
  await r.close();
  await assertRejects(() => read, Error, "closed");
});

test("the promises of a synchronous iterable are awaited", async () => {
  const source = counted((function* () {
    yield Promise.resolve(1);
    yield 2;
    yield Promise.reject("own");
  })());
  const r = new AsyncReiterator(source);
  assertStrictEquals(await thrownBy(() => r.at(5)), "own");
  assertEquals([await r.slice(), source.pulls, source.returns], [[1, 2], 3, 1]);
});

test("an async iterable must give an iterator, and is no sync iterable", () => {
  assertThrows(
    () => new AsyncReiterator({ [Symbol.asyncIterator]: () => 1 }),
    TypeError,
    "as a source",
  );
  assertThrows(() => [...new AsyncReiterator([])], TypeError);
});

test("a synchronous source is closed by the time its misfit is reported", async () => {
  const source = counted(["text"]);
  const r = new AsyncReiterator(source, { type: Int8Array });
  assertEquals(await r.next().catch(() => source.returns), 1);
});

test("calls of one member that wait for one index settle in call order", async () => {
  const reads = [
    (r) => r.at(3),
    (r) => r.has(3),
    (r) => r.peek(3),
    (r) => r.fork(3).next(),
    (r) => r.fork().read(4),
    (r) => r.slice(0, 4),
    (r) => r.gather([3, 0]),
    (r, i) => r.bisect(3 - i / 100),
    (r) => r.bisect((value) => value >= 3),
  ];
  for (const read of reads) {
    // The index arrives, is past the end, or fails.
    for (const source of [naturals(), [0, 1], failing([0, 1], "own")]) {
      const r = new AsyncReiterator(source);
      const order = [];
      await Promise.allSettled(
        range(0, 50).flatMap((i) => [
          read(r, i).finally(() => order.push(i)),
          // Other reads in between shuffle the queue.
          r.at(i * 7 % 6),
        ]),
      );
      assertEquals(order, range(0, 50), `${read}`);
    }
  }
});

test("closing a fork, or a branch that is not the last, leaves its reads waiting", async () => {
  for (const history of [0, Infinity]) {
    const source = manual();
    const [a, b] = new AsyncReiterator(source, { history }).tee();
    const fork = a.fork();
    const reads = [fork.at(0), a.at(0)];
    const far = thrownBy(() => a.at(1));
    await Promise.all([fork.close(), a.close()]);
    await source.give("a");
    assertEquals([await Promise.all(reads), source.returns], [["a", "a"], 0]);
    await b.close();
    assertEquals(
      [(await far).message.includes("closed"), source.returns],
      [true, 1],
    );
  }
});

test("a prefetch that was caught hides no error, and closing rejects it", async () => {
  const failing = new AsyncReiterator(
    naturals().map((n) => {
      if (n === 2) throw new URIError("own");
    }),
  );
  await failing.has(10).catch(() => {});
  await assertRejects(() => failing.at(2), URIError, "own");

  const pages = new AsyncReiterator(naturals());
  const prefetch = assertRejects(() => pages.has(10), Error, "closed");
  await pages.close();
  await prefetch;
});
