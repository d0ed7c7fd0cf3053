// Holding 2^31 values takes gigabytes, so these parts are tested alone.
// `deno task stress` runs the real thing.

import { assertEquals, assertThrows } from "@std/assert";
import { Chunks } from "../src/storage/chunks.ts";
import { copy } from "../src/storage/copy.ts";
import { elementType } from "../src/storage/element_type.ts";
import { CHUNK_SIZE, chunkNumber } from "../src/storage/slots.ts";

Deno.test("slots on both sides of 2^31 and 2^32 are in the right chunk", () => {
  for (const edge of [2 ** 31, 2 ** 32, 2 ** 40]) {
    const number = edge / CHUNK_SIZE;
    const chunks = new Chunks();
    chunks.reset(["a", "b"], edge - CHUNK_SIZE);
    assertEquals([edge - 1, edge].map(chunkNumber), [number - 1, number]);
    assertEquals([chunks.of(edge - 1), chunks.of(edge)], ["a", "b"]);
  }
});

Deno.test("a copy that the engine cannot hold is refused by name", () => {
  const store = { length: 2 ** 53, mask: 0 };
  assertThrows(() => copy(store, 0, 2 ** 27), RangeError, "into one Array");
  store.type = elementType(Float64Array);
  assertThrows(() => copy(store, 0, 2 ** 52), RangeError, "with chunks()");
});
