import {
  assert,
  assertEquals,
  assertRejects,
  assertStrictEquals,
} from "@std/assert";
import { AsyncReiterator, EvictedError } from "../../mod.ts";
import {
  assertSame,
  CHUNK,
  contract,
  DONE,
  failing,
  flatten,
  manual,
  naturals,
  range,
  settled,
  test,
  thrownBy,
} from "../helpers.ts";

const streaming = (name, fn) => contract(name, fn, ({ isAsync }) => isAsync);

streaming("a stream pulls only when its reader asks", async ({ open }) => {
  const [r, source] = open("abcde");
  await r.next();
  await r.peek(1);
  const reader = r.stream().getReader();
  for (
    const [piece, index, pulls] of [["bc", 1, 3], ["d", 3, 3], ["e", 4, 4]]
  ) {
    await settled();
    assertEquals([r.index, source.pulls], [index, pulls]);
    assertEquals((await reader.read()).value, [...piece]);
  }
  assertEquals([await reader.read(), r.index, source.pulls], [DONE, 5, 6]);
});

streaming("the values before an error arrive before it", async ({ open }) => {
  const [r] = open(failing("ab", "own"));
  await thrownBy(() => r.at(5));
  const reader = r.stream().getReader();
  const reads = await Promise.allSettled([reader.read(), reader.read()]);
  assertEquals(reads[0].value.value, ["a", "b"]);
  assertStrictEquals(reads[1].reason, "own");
});

streaming("cancelling closes this cursor and no other", async ({ open }) => {
  const [r, source] = open(naturals(), { history: 0 });
  const [a, b] = r.tee();
  await a.stream().cancel();
  assertEquals([await b.read(2), a.oldest, source.returns], [[0, 1], 2, 0]);
  await assertRejects(() => a.stream().getReader().read(), EvictedError);
  await b.stream().cancel();
  assertEquals(source.returns, 1);
});

streaming(
  "a stream and other reads of its cursor share the values",
  async ({ open }) => {
    const [r] = open("abcd");
    const reader = r.stream().getReader();
    await settled();
    const [piece, two] = await Promise.all([reader.read(), r.read(2)]);
    assertEquals([two, piece.value], [["a", "b"], ["c"]]);
  },
);

test("a sniffed stream is handed on whole, within its limit", async () => {
  const plain = Uint8Array.from(range(0, 300_113), (i) => i * i % 251);
  const body = new Blob([plain]).stream().pipeThrough(
    new CompressionStream("gzip"),
  );
  const options = { type: Uint8Array, history: 0, limit: 100 };
  const bytes = AsyncReiterator.fromChunks(body, options);
  assertSame(await bytes.slice(0, 2), [31, 139]);
  const pieces = bytes.stream().pipeThrough(new DecompressionStream("gzip"));
  assertSame(await flatten(pieces), plain);
});

test("a piece is bounded, and may be changed or transferred", async () => {
  const block = new Uint8Array(3 * CHUNK).fill(7);
  const r = AsyncReiterator.fromChunks([block], { type: Uint8Array });
  for await (const piece of r.stream()) {
    assert(piece instanceof Uint8Array && piece.length === CHUNK);
    piece.fill(0).buffer.transfer();
  }
  assertSame(await r.slice(), block);
});

test("a stream that is cancelled while it waits takes nothing", async () => {
  const source = manual();
  const r = new AsyncReiterator(source);
  const fork = r.fork();
  const readers = [fork, r].map((cursor) => cursor.stream().getReader());
  const read = readers[0].read();
  await settled();
  await readers[0].cancel();
  await source.give("a");
  assertEquals([await read, fork.index], [DONE, 0]);

  await readers[1].read();
  const stalled = readers[1].read();
  await settled();
  await readers[1].cancel();
  assertEquals([await stalled, r.index, source.returns], [DONE, 1, 1]);
});

const TAKEN_OVER = "give each stream a fork";

test("a body that is sent again arrives whole", async () => {
  async function* slowBytes(text) {
    for (const letter of text) {
      await settled();
      yield new TextEncoder().encode(letter);
    }
  }
  for (const sent of range(0, 9)) {
    const body = AsyncReiterator.fromChunks(slowBytes("abcdefghij"), {
      type: Uint8Array,
    });
    const first = thrownBy(() => new Response(body.stream()).text());
    await body.has(sent);
    body.restart();
    assertEquals(await new Response(body.stream()).text(), "abcdefghij");
    assert((await first).message.includes(TAKEN_OVER));
  }
});

test("a stream that waits fails as soon as it is taken over", async () => {
  const source = manual();
  const r = new AsyncReiterator(source);
  const earlier = r.stream().getReader();
  const read = assertRejects(() => earlier.read(), Error, TAKEN_OVER);
  await settled();
  const later = r.stream().getReader();
  await read;
  await source.give("a");
  assertEquals([r.index, (await later.read()).value], [0, ["a"]]);
});

streaming("a stream that was taken over closes nothing", async ({ open }) => {
  const [r, source] = open("abc");
  const [cancelled, read] = [r.stream(), r.stream().getReader()];
  assertEquals((await read.read()).value, ["a"]);
  const rest = r.stream();
  await cancelled.cancel();
  await assertRejects(() => read.read(), Error, TAKEN_OVER);
  assertEquals([source.returns, await flatten(rest)], [0, ["b", "c"]]);
});

streaming(
  "no value is lost or shared, whenever a stream is taken over",
  async ({ open }) => {
    const splits = new Set();
    for (const ticks of range(0, 80)) {
      const [r] = open(range(0, 30), { history: 0 });
      const head = [];
      const failure = thrownBy(async () => {
        for await (const piece of r.stream()) head.push(...piece);
      });
      for (let i = 0; i < ticks; i++) await undefined;
      const { index } = r;
      assertEquals(await flatten(r.stream()), range(index, 30));
      assert((await failure).message.includes(TAKEN_OVER));
      assertEquals(head, range(0, index));
      splits.add(index);
    }
    assert(splits.size > 2);
  },
);

streaming("forks have a stream each", async ({ open }) => {
  const [r] = open("abc");
  const streams = [r.stream(), r.fork().stream(), r.fork(1).stream()];
  const texts = await Promise.all(streams.map(flatten));
  assertEquals(texts.map((text) => text.join("")), ["abc", "abc", "bc"]);
});
