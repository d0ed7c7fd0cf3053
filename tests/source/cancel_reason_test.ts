// A web stream is told why it is cancelled, as `pipeTo` tells it.

import { assertEquals, assertStrictEquals } from "@std/assert";
import { AsyncReiterator, multiNthAsync } from "../../mod.ts";
import { settled, test } from "../helpers.ts";

const REASON = new URIError("own");

/** A stream that gives one block and then stalls, and what `cancel` was given. */
function stalling() {
  const reasons = [];
  const stream = new ReadableStream({
    start: (controller) => controller.enqueue(["a"]),
    cancel: (reason) => void reasons.push(reason),
  });
  return [stream, reasons];
}

function assertToldWhy(reasons) {
  assertEquals(reasons.length, 1);
  assertStrictEquals(reasons[0], REASON);
}

/** Makes `count` reads. The second one is left waiting. */
async function begin(read, count) {
  for (let i = 0; i < count; i++) read().catch(() => {});
  await settled();
}

test("an abort gives a web stream its reason", async () => {
  for (
    const wrap of [
      (stream, options) => {
        const piping = stream.pipeTo(new WritableStream(), options);
        piping.catch(() => {});
        return { next: () => piping };
      },
      (stream, options) => new AsyncReiterator(stream, options),
      (stream, options) => AsyncReiterator.fromChunks(stream, options),
      (stream, options) => multiNthAsync(stream, [0, 1], options),
    ]
  ) {
    for (const count of ["aborted before", 0, 1, 2]) {
      const [stream, reasons] = stalling();
      const controller = new AbortController();
      if (count === "aborted before") controller.abort(REASON);
      const reader = wrap(stream, { signal: controller.signal });
      await begin(() => reader.next(), count);
      controller.abort(REASON);
      await settled();
      assertToldWhy(reasons);
    }
  }
});

test("cancelling stream() passes its reason to the source", async () => {
  for (
    const cursorOf of [
      (stream) => new AsyncReiterator(stream),
      (stream) => AsyncReiterator.fromChunks(stream).tee(1)[0],
      (stream) => new AsyncReiterator(new AsyncReiterator(stream).stream()),
    ]
  ) {
    for (const count of [0, 1, 2]) {
      const [stream, reasons] = stalling();
      const reader = cursorOf(stream).stream().getReader();
      await begin(() => reader.read(), count);
      await reader.cancel(REASON);
      await settled();
      assertToldWhy(reasons);
    }
  }
});

test("close() gives no reason, not even that of a fork's stream", async () => {
  const [stream, reasons] = stalling();
  const cursor = new AsyncReiterator(stream);
  await cursor.fork().stream().cancel(REASON);
  await cursor.close("not an argument");
  assertEquals(reasons, [undefined]);
});

test("cancelling stream() still calls the close() of a subclass", async () => {
  const [stream, reasons] = stalling();
  let closes = 0;
  class Counting extends AsyncReiterator {
    close() {
      closes++;
      return super.close();
    }
  }
  await new Counting(stream).stream().cancel(REASON);
  assertEquals(closes, 1);
  assertToldWhy(reasons);
});
