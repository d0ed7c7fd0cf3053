import {
  assert,
  assertEquals,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { assertSpyCalls, spy } from "@std/testing/mock";
import { getEventListeners } from "node:events";
import { gzipSync } from "node:zlib";
import {
  AsyncReiterator,
  memo,
  recurrence,
  reiterate,
  Reiterator,
} from "../../mod.ts";
import {
  contract,
  counted,
  DONE,
  failing,
  manual,
  range,
  settled,
  survivors,
  test,
  thrownBy,
  tracked,
} from "../helpers.ts";

const BYTES = { type: Uint8Array };

/** A cursor whose source threw "lost" at index 2, and a maker of new sources. */
async function failed({ open, inBlocks }, options) {
  const [r] = open(failing([0, 1], "lost"), options);
  assertEquals(await thrownBy(() => r.at(2)), "lost");
  return [r, (values) => counted(inBlocks ? values.map((x) => [x]) : values)];
}

contract("retry clears the error for every cursor", async (subject) => {
  const [r, sourceOf] = await failed(subject);
  const fork = r.fork(1);
  const source = sourceOf([2, 3]);
  const reopen = spy(() => source);
  assertEquals([fork.retry(reopen), r.retry(reopen)], [true, false]);
  assertEquals([reopen.calls.map(({ args }) => args), source.pulls], [
    [[2]],
    0,
  ]);
  assertEquals([await r.read(3), source.pulls], [[0, 1, 2], 1]);
  assertEquals([await fork.read(Infinity), r.size], [[1, 2, 3], 4]);
  assertEquals(r.retry(reopen), false);
  assertSpyCalls(reopen, 1);
});

contract("close reaches the new source, and only that", async (subject) => {
  const [r, sourceOf] = await failed(subject);
  const source = sourceOf([2, 3]);
  r.retry(() => source);
  await r.close();
  assertEquals(source.returns, 1);
  await subject.fails(() => r.at(2), Error, "closed");
});

contract("a closed sequence keeps its error", async (subject) => {
  const [r] = await failed(subject);
  const reopen = spy(() => []);
  await r.close();
  assertEquals(r.retry(reopen), false);
  assertEquals(await thrownBy(() => r.at(2)), "lost");
  assertSpyCalls(reopen, 0);
});

contract(
  "a sequence whose source closed it and then threw keeps its error",
  async (subject) => {
    const [r] = subject.open((function* () {
      yield 0;
      r.close();
      throw "lost";
    })());
    await thrownBy(() => r.at(1));
    await settled();
    assertEquals(r.retry(() => []), false);
  },
);

contract("a bad reopen leaves the old error", async (subject) => {
  const [r, sourceOf] = await failed(subject);
  for (
    const [reopen, words] of [
      [undefined, "expected a function"],
      [[2, 3], "expected a function"],
      [() => {}, "Cannot use undefined as the result of reopen"],
      [() => null, "expected an iterable"],
      [() => Promise.resolve([2]), "await it before you call retry"],
      [() => Promise.reject("unheard"), "await it before you call retry"],
    ]
  ) assertThrows(() => r.retry(reopen), TypeError, words);
  const refuse = () => {
    throw "refused";
  };
  assertEquals(await thrownBy(() => r.retry(refuse)), "refused");
  assertEquals(await thrownBy(() => r.at(2)), "lost");
  assert(r.retry(() => sourceOf([2])));
  assertEquals(await r.at(2), 2);
  await settled();
});

contract("reopen is checked before anything has failed", ({ open }) => {
  assertThrows(() => open([])[0].retry(), TypeError, "as reopen");
});

contract("reopen may read, and gets false from retry", async (subject) => {
  const [r, sourceOf] = await failed(subject);
  const inner = spy(() => []);
  let reading;
  assert(r.retry((index) => {
    reading = thrownBy(() => r.at(index));
    assertEquals(r.retry(inner), false);
    return sourceOf([r.recall(index - 1) + 10]);
  }));
  assertEquals([await reading, await r.at(2)], ["lost", 11]);
  assertSpyCalls(inner, 0);
});

contract(
  "if reopen closes the sequence, its source is closed",
  async (subject) => {
    const [r, sourceOf] = await failed(subject);
    const source = sourceOf([2]);
    assertEquals(r.retry(() => (r.close(), source)), false);
    assertEquals([await thrownBy(() => r.at(2)), source.returns], ["lost", 1]);
  },
);

contract(
  "inside the source or its clean-up, retry is false",
  async (subject) => {
    const answers = [];
    const wrap = (value) => subject.inBlocks ? [value] : value;
    const r = subject.build({
      next() {
        answers.push(r.retry(() => []));
        return { value: wrap(-1), done: false };
      },
      return() {
        answers.push(r.retry(() => []));
        return DONE;
      },
    }, BYTES);
    await subject.fails(() => r.at(0), RangeError, "Cannot store");
    assertEquals(answers, [false, false]);
    assert(r.retry(() => [wrap(7)]));
    assertEquals(await r.at(0), 7);
  },
);

contract("the rest of a block is dropped after a misfit", async (subject) => {
  // With a limit, the misfit is among the values that were set aside.
  for (const limit of [2, 9]) {
    const options = { ...BYTES, limit, history: 0 };
    const [r, old] = subject.openItems([[0, 1, 2, -1, 99, 99]], options);
    const seen = [];
    const readOn = async () => {
      for await (const value of r) seen.push(value);
    };
    await assertRejects(readOn, RangeError, "Cannot store");
    assert(r.retry((index) => [[index, index + 1]]));
    await readOn();
    assertEquals([seen, old.returns], [[0, 1, 2, 3, 4], 1]);
  }
}, ({ inBlocks }) => inBlocks);

test("the size follows the source that is in use", () => {
  for (const make of [memo, reiterate]) {
    const r = make([1, -1, 3], { ...BYTES, prefix: [0] });
    assertThrows(() => r.at(3), RangeError);
    assertEquals(r.size, 4);
    r.retry(() => failing([2], "lost"));
    assertEquals(r.size, undefined);
    assertThrows(() => r.at(3));
    r.retry(() => Uint8Array.of(3, 4));
    assertEquals([r.size, [...r.slice(0, 9)]], [5, range(0, 5)]);
  }
});

test("an AsyncReiterator's size follows the source that is in use", async () => {
  const r = new AsyncReiterator([0, -1, 2, 3], BYTES);
  await assertRejects(() => r.at(3), RangeError);
  r.retry(() => [1]);
  assertEquals(r.size, 2);
});

test("the generator that failed is refused, but another iterator may go on", async () => {
  async function* lost() {
    yield* failing([], "lost");
  }
  for (
    const [Class, generator] of [
      [Reiterator, failing([], "lost")],
      [AsyncReiterator, failing([], "lost")],
      [AsyncReiterator, lost()],
    ]
  ) {
    const r = new Class(generator);
    await thrownBy(() => r.next());
    assertThrows(() => r.retry(() => generator), TypeError, "like the end");

    let calls = 0;
    const flaky = {
      next() {
        if (!calls++) throw "lost";
        return { value: calls, done: false };
      },
    };
    assert(r.retry(() => flaky));
    await thrownBy(() => r.next());
    assert(r.retry(() => flaky));
    assertEquals(await r.at(0), 2);
  }
});

test("a promise that can be iterated is a source", async () => {
  const r = new AsyncReiterator(failing([], "lost"));
  await thrownBy(() => r.next());
  const list = Object.assign(Promise.resolve(), {
    async *[Symbol.asyncIterator]() {
      yield "row";
    },
  });
  assert(r.retry(() => list));
  assertEquals(await r.at(0), "row");
});

test("a synchronous sequence refuses an asynchronous source", () => {
  const m = memo(failing([], "lost"));
  assertThrows(() => m.at(0));
  assertThrows(() => m.retry(manual), TypeError, "it is asynchronous");
});

test("consume hands over the new source, and ends all retries", () => {
  const [early, late] = [0, 1].map(() => memo(failing([0], "lost")));
  for (const m of [early, late]) assertThrows(() => m.at(1));
  early.retry(() => [1, 2]);
  early.at(1);
  const { values, rest } = early.consume();
  assertEquals([values, [...rest]], [[0, 1], [2]]);
  late.consume();
  assertEquals(late.retry(() => [1]), false);
});

for (
  const options of [{}, BYTES, { history: 1 }, { history: 1, checkpoint: 4 }]
) {
  test(`a rule is called again, with ${Object.keys(options)}`, () => {
    const calls = [];
    const m = recurrence((n, self) => {
      calls.push(n);
      assertEquals(self.retry(), false);
      const isFirstTry = calls.indexOf(n) === calls.length - 1;
      if (n % 4 === 0 && isFirstTry) throw new Error(`Lost ${n}`);
      return self.at(n - 1) + 1;
    }, { prefix: [0], ...options });
    assertThrows(() => m.at(9), Error, "Lost 4");
    assertThrows(() => m.retry(() => []), TypeError, "with no argument");
    assertEquals([m.retry(), m.retry(), calls.length], [true, false, 4]);
    assertThrows(() => m.at(9), Error, "Lost 8");
    assert(m.values().retry());
    assertEquals([m.at(9), calls], [9, [1, 2, 3, 4, 4, 5, 6, 7, 8, 8, 9]]);
  });
}

test("in a replay after a failure, retry is false", () => {
  const answers = new Set();
  const m = recurrence((n, self) => {
    answers.add(self.retry());
    if (n === 100) throw new Error("Lost");
    return n;
  }, { history: 1, checkpoint: 4 });
  assertThrows(() => m.at(100), Error, "Lost");
  assertEquals([m.at(1), [...answers], m.retry()], [1, [false], true]);
});

test("a retry listens to the signal again", async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const listeners = () => getEventListeners(signal, "abort").length;
  const r = new AsyncReiterator(failing([], "lost"), { signal });
  await thrownBy(() => r.next());
  assertEquals(listeners(), 0);
  const cancel = spy();
  assert(r.retry(() => new ReadableStream({ cancel })));
  assertEquals(listeners(), 1);
  const waiting = thrownBy(() => r.next());
  controller.abort("enough");
  assertEquals([await waiting, listeners()], ["enough", 0]);
  assertEquals(cancel.calls.map(({ args }) => args), [["enough"]]);
  assertEquals(r.retry(() => []), false);
});

test("an abort after the failure, or in reopen, refuses a retry", async () => {
  for (const isInReopen of [false, true]) {
    const controller = new AbortController();
    const { signal } = controller;
    const r = new AsyncReiterator(failing([], "lost"), { signal });
    await thrownBy(() => r.next());
    if (!isInReopen) controller.abort("enough");
    const cancel = spy();
    const reopen = spy(() => {
      controller.abort("enough");
      return new ReadableStream({ cancel });
    });
    assertEquals(r.retry(reopen), false);
    assertSpyCalls(reopen, +isInReopen);
    assertEquals(cancel.calls[0]?.args[0], isInReopen ? "enough" : undefined);
    assertEquals(await thrownBy(() => r.next()), "lost");
    assertEquals(getEventListeners(signal, "abort"), []);
  }
});

test("a retry does not wait for the old source to close", async () => {
  const closing = Promise.withResolvers();
  const old = Object.assign(manual(), { return: () => closing.promise });
  const r = new AsyncReiterator(old, BYTES);
  const first = assertRejects(() => r.next(), RangeError, "Cannot store");
  await old.give(-1);
  await first;
  const fresh = manual();
  assert(r.retry(() => fresh));
  const second = r.next();
  closing.resolve({ value: 99, done: false });
  await settled();
  await fresh.give(7);
  assertEquals([(await second).value, r.evaluated, old.pulls.length], [
    7,
    1,
    1,
  ]);
});

test("whenever a retry comes, the waiting reads get the error", async () => {
  for (const isMisfit of [false, true]) {
    const old = manual();
    const r = new AsyncReiterator(old, BYTES);
    const waiting = [r.next(), r.read(2), r.at(5)].map((read) =>
      thrownBy(() => read)
    );
    if (isMisfit) old.pulls[0].resolve({ value: -1, done: false });
    else old.pulls[0].reject(new RangeError("Lost"));
    while (!r.retry(() => [5, 6])) await undefined;
    const errors = await Promise.all(waiting);
    assert(errors[0] instanceof RangeError);
    for (const error of errors) assertStrictEquals(error, errors[0]);
    assertEquals([[...await r.read(9)], old.returns], [[5, 6], +isMisfit]);
  }
});

test("a predicate cannot retry while other reads wait for the error", async () => {
  const options = { ...BYTES, limit: 2, history: 0 };
  const r = AsyncReiterator.fromChunks([[0, 1, 2, -1]], options);
  await r.read(2);
  const answers = [];
  const search = r.bisect(() => void answers.push(r.retry(() => [])));
  await assertRejects(() => search, RangeError, "Cannot store");
  assertEquals(answers, [false]);
});

contract("a cleared error is not kept in memory", async ({ open }) => {
  const refs = [];
  const [r] = open((function* () {
    yield 0;
    throw tracked(refs).next().value;
  })());
  await (async () => void await thrownBy(() => r.at(1)))();
  r.retry(() => []);
  assertEquals([await survivors(refs), r.evaluated], [0, 1]);
});

test("an asynchronous source that has ended is not kept in memory", async () => {
  const refs = [];
  const r = new AsyncReiterator(
    Object.assign(tracked(refs).next().value, { next: () => DONE }),
  );
  await r.next();
  assertEquals([await survivors(refs), r.size], [0, 0]);
});

test("beneath a decompressor, a retry works with preventAbort", async () => {
  const text = range(0, 5000).join();
  const packed = gzipSync(text);
  for (const preventAbort of [true, false]) {
    const head = failing([packed.subarray(0, 999)], new Error("Cut"));
    const bytes = AsyncReiterator.fromChunks(head, BYTES);
    const { readable, writable } = new DecompressionStream("gzip");
    const unpacked = new Response(readable).text().catch(() => "aborted");
    const pipe = () => bytes.stream().pipeTo(writable, { preventAbort });
    await assertRejects(pipe, Error, "Cut");
    bytes.retry((index) => [packed.subarray(index)]);
    await pipe().catch(() => {});
    assertEquals(await unpacked, preventAbort ? text : "aborted");
  }
});
