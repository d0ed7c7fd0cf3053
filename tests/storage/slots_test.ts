// Holding 2^31 values takes gigabytes, so these parts are tested alone.
// `deno task stress` runs the real thing.

import { assertEquals, assertThrows } from "@std/assert";
import { copy, pick } from "../../src/storage/copy.ts";
import { elementType } from "../../src/storage/element_type.ts";
import { createList } from "../../src/storage/list.ts";
import { CHUNK_SIZE, chunkNumber } from "../../src/storage/slots.ts";

Deno.test("slots on both sides of 2^31 and 2^32 are in the right chunk", () => {
  for (const edge of [2 ** 31, 2 ** 32, 2 ** 40]) {
    const number = edge / CHUNK_SIZE;
    assertEquals([edge - 1, edge].map(chunkNumber), [number - 1, number]);

    const store = createList(undefined, 0);
    store.length = edge + 1;
    store.chunks = [];
    store.chunks[number - 1] = new Array(CHUNK_SIZE).fill("a", -1);
    store.chunks[number] = ["b"];
    for (
      const values of [
        [store.get(edge - 1), store.get(edge)],
        [store.getPlain(edge - 1), store.getPlain(edge)],
        pick(store, [edge - 1, edge], 0),
        copy(store, edge - 1, edge + 1),
      ]
    ) assertEquals(values, ["a", "b"]);
  }
});

Deno.test("a copy that the engine cannot hold is refused by name", () => {
  const store = { length: 2 ** 53, mask: 0 };
  assertThrows(() => copy(store, 0, 2 ** 27), RangeError, "into one Array");
  store.type = elementType(Float64Array);
  assertThrows(() => copy(store, 0, 2 ** 52), RangeError, "with chunks()");
});
