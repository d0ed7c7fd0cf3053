import {
  assertEquals,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { assertSpyCalls, spy } from "@std/testing/mock";
import { getEventListeners } from "node:events";
import {
  AsyncReiterator,
  memo,
  multiNth,
  multiNthAsync,
  Reiterator,
} from "../../mod.ts";
import {
  contract,
  counted,
  DONE,
  failing,
  manual,
  naturals,
  settled,
  test,
  thrownBy,
} from "../helpers.ts";

/** Each reads a source of blocks, and says how it is closed. */
const READERS = {
  AsyncReiterator: (source, options) => new AsyncReiterator(source, options),
  fromChunks: (source, options) => AsyncReiterator.fromChunks(source, options),
  multiNthAsync: (source, options) =>
    multiNthAsync(source, naturals(), options),
};

for (const [name, open] of Object.entries(READERS)) {
  test(`${name}: an abort rejects reads, now and later`, async () => {
    const [source, controller] = [manual(), new AbortController()];
    const r = open(source, { signal: controller.signal });
    const waiting = [thrownBy(() => r.next()), thrownBy(() => r.next())];
    controller.abort("enough");
    assertEquals(await Promise.all(waiting), ["enough", "enough"]);
    await source.give([1]);
    assertStrictEquals(await thrownBy(() => r.next()), "enough");
    await r[Symbol.asyncDispose]();
    assertEquals([source.pulls.length, source.returns], [1, 1]);
  });

  test(`${name}: an aborted signal closes the source at once`, async () => {
    const cancel = spy(() => Promise.reject("dropped"));
    const signal = AbortSignal.abort();
    const r = open(new ReadableStream({ cancel }), { signal });
    assertSpyCalls(cancel, 1);
    assertStrictEquals(await thrownBy(() => r.next()), signal.reason);
    await settled();
  });

  test(`${name}: a failure to close does not hide the reason`, async () => {
    const controller = new AbortController();
    const source = (async function* () {
      try {
        yield [1];
      } finally {
        await Promise.reject("from the clean-up");
      }
    })();
    const thrown = await thrownBy(async () => {
      await using r = open(source, { signal: controller.signal });
      await r.next();
      controller.abort("enough");
      await r.next();
    });
    assertStrictEquals(thrown, "enough");
  });

  test(`${name}: no listener outlives the sequence`, async () => {
    const endings = [
      [[], (r) => r.next()],
      [failing([], "own"), (r) => thrownBy(() => r.next())],
      [[[1]], (r) => r[Symbol.asyncDispose]()],
      [[[1]], (_, controller) => controller.abort()],
    ];
    for (const [source, end] of endings) {
      const controller = new AbortController();
      const count = () => getEventListeners(controller.signal, "abort").length;
      const r = open(source, { signal: controller.signal });
      assertEquals(count(), 1);
      await end(r, controller);
      assertEquals(count(), 0);
    }
  });

  test(`${name}: an abort after the end changes nothing`, async () => {
    const controller = new AbortController();
    const r = open([], { signal: controller.signal });
    await r.next();
    controller.abort();
    assertEquals(await r.next(), DONE);
  });

  test(`${name}: a source may abort its own reader`, async () => {
    const controller = new AbortController();
    const closed = spy();
    const source = (function* () {
      try {
        yield [controller.abort("enough")];
      } finally {
        closed();
      }
    })();
    const r = open(source, { signal: controller.signal });
    assertStrictEquals(await thrownBy(() => r.next()), "enough");
    await settled();
    assertSpyCalls(closed, 1);
  });

  test(`${name}: a bad signal leaves a stream unlocked`, () => {
    const stream = new ReadableStream();
    for (
      const signal of [null, {}, { aborted: false }, 1, new AbortController()]
    ) {
      assertThrows(() => open(stream, { signal }), TypeError, "an AbortSignal");
    }
    assertEquals(stream.locked, false);
  });
}

contract("after an abort, what is cached stays readable", async ({ open }) => {
  const controller = new AbortController();
  const [r, source] = open(naturals(), { signal: controller.signal });
  const fork = r.fork();
  await r.at(2);
  controller.abort("enough");
  assertEquals([await fork.read(3), await r.bisect(1)], [[0, 1, 2], 1]);
  for (
    const read of [
      () => r.at(3),
      () => r.read(4),
      () => r.bisect(3),
      () => fork.stream().getReader().read(),
    ]
  ) assertStrictEquals(await thrownBy(read), "enough");
  assertEquals([source.pulls, source.returns, r.exhausted], [3, 1, false]);
}, ({ isAsync }) => isAsync);

test("an abort keeps what was pulled past the limit", async () => {
  const controller = new AbortController();
  const options = { signal: controller.signal, limit: 2, history: 0 };
  const r = AsyncReiterator.fromChunks([[1, 2, 3]], options);
  await r.read(2);
  controller.abort("enough");
  assertEquals([await r.read(1), await thrownBy(() => r.next())], [
    [3],
    "enough",
  ]);
});

test("a value that does not fit removes the signal's listener", async () => {
  const { signal } = new AbortController();
  const r = new AsyncReiterator([-1], { signal, type: Uint8Array });
  await assertRejects(() => r.next(), RangeError);
  assertEquals(getEventListeners(signal, "abort"), []);
});

test("an abort closes the indexes of multiNthAsync too", () => {
  const indexes = counted(naturals());
  multiNthAsync(manual(), indexes, { signal: AbortSignal.abort() });
  assertEquals(indexes.returns, 1);
});

test("nothing synchronous takes a signal", () => {
  const options = { signal: AbortSignal.abort() };
  for (
    const open of [
      () => new Reiterator([], options),
      () => memo([], options),
      () => multiNth([], [], options),
    ]
  ) assertThrows(open, TypeError, 'option "signal"');
});
