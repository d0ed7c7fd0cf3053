import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { assertSpyCalls, spy } from "@std/testing/mock";
import { AsyncReiterator, multiNthAsync } from "../../mod.ts";
import { assertSame, range, settled, test } from "../helpers.ts";

const BYTES = Uint8Array.from(range(0, 300_000), (i) => i % 251);
const AS_BYTES = { type: Uint8Array };

async function withFile(bytes, use) {
  const path = await Deno.makeTempFile();
  try {
    await Deno.writeFile(path, bytes);
    await use((await Deno.open(path)).readable);
  } finally {
    await Deno.remove(path);
  }
}

function gzip(bytes) {
  const stream = new Blob([bytes]).stream();
  return new Response(stream.pipeThrough(new CompressionStream("gzip")))
    .bytes();
}

test("a file is read at random, and closed part-way", () =>
  withFile(BYTES, async (stream) => {
    await using r = AsyncReiterator.fromChunks(stream, AS_BYTES);
    assertEquals([await r.at(100_000), await r.at(3)], [BYTES[100_000], 3]);
    assert(r.evaluated < BYTES.length);
  }));

test("a file is closed during a pull", () =>
  withFile(BYTES, async (stream) => {
    const r = AsyncReiterator.fromChunks(stream, AS_BYTES);
    const read = assertRejects(() => r.at(200_000), Error, "closed");
    await r.close();
    assertEquals([stream.locked, (await read).name], [false, "Error"]);
    // The operating system's read is still in flight.
    await new Promise((resolve) => setTimeout(resolve, 50));
  }));

test("a compressed file is read to its end", async () =>
  withFile(await gzip(BYTES), async (file) => {
    const stream = file.pipeThrough(new DecompressionStream("gzip"));
    const r = AsyncReiterator.fromChunks(stream, AS_BYTES);
    assertSame(await r.slice(0, Infinity), BYTES);
    assertEquals([r.size, stream.locked], [BYTES.length, false]);
  }));

test("a corrupt compressed stream fails and does not end", async () => {
  const corrupt = await gzip(BYTES);
  corrupt.fill(0, -8);
  const stream = new Blob([corrupt]).stream().pipeThrough(
    new DecompressionStream("gzip"),
  );
  await using r = AsyncReiterator.fromChunks(stream, AS_BYTES);
  await assertRejects(() => r.slice(0, Infinity), TypeError);
  assertSame(await r.slice(), BYTES.subarray(0, r.evaluated));
  assertEquals([r.exhausted, stream.locked], [false, false]);
});

test("a block costs one pull, and no promise for each element", async () => {
  const pull = spy((controller) => controller.enqueue(BYTES));
  const stream = new ReadableStream({ pull }, { highWaterMark: 0 });
  await using r = AsyncReiterator.fromChunks(stream, AS_BYTES);
  await settled();
  assertSpyCalls(pull, 0);

  let copy;
  let turns = 0;
  r.slice(0, 2 * BYTES.length).then((values) => copy = values);
  for (; !copy && turns < 100; turns++) await null;
  assertSame(copy, [...BYTES, ...BYTES]);
  assertSpyCalls(pull, 2);
});

test("close cancels a stalled stream", async () => {
  const cancel = spy(() => new Promise(() => {}));
  const r = new AsyncReiterator(new ReadableStream({ cancel }));
  const read = assertRejects(() => r.next(), Error, "closed");
  await r.close();
  await Promise.all([read, settled()]);
  assertSpyCalls(cancel, 1);
  assertEquals(r.exhausted, false);
});

test("a misfit, or leaving multiNthAsync, cancels a stream", async () => {
  const cancel = spy();
  const endless = () =>
    new ReadableStream({ pull: (c) => c.enqueue(-1), cancel });
  await assertRejects(
    () => new AsyncReiterator(endless(), AS_BYTES).at(0),
    RangeError,
  );
  assertEquals(await Array.fromAsync(multiNthAsync(endless(), [2])), [-1]);
  assertSpyCalls(cancel, 2);
});

test("bad arguments leave a stream unlocked", () => {
  const stream = new ReadableStream();
  assertThrows(() => new AsyncReiterator(stream, { limit: -1 }), RangeError);
  assertThrows(
    () => new AsyncReiterator(stream, { ...AS_BYTES, prefix: [-1] }),
    RangeError,
  );
  assertThrows(() => multiNthAsync(stream, 5), TypeError);
  assertEquals(stream.locked, false);
});

test("close unlocks an idle stream", async () => {
  const stream = ReadableStream.from([1, 2]);
  const r = new AsyncReiterator(stream);
  assertEquals([await r.at(0), stream.locked], [1, true]);
  await r.close();
  assertEquals(stream.locked, false);
});

test("return ends a stalled pick, and cancels its stream", async () => {
  const cancel = spy(() => new Promise(() => {}));
  const picks = multiNthAsync(new ReadableStream({ cancel }), [0, 1]);
  const reads = [picks.next(), picks.next()];
  const results = await Promise.all([picks.return(), ...reads]);
  assertEquals(results.map(({ done }) => done), [true, true, true]);
  assertSpyCalls(cancel, 1);
});
