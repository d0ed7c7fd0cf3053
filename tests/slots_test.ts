// Holding 2^31 values takes gigabytes, so this arithmetic is tested by itself.
// `deno task stress` runs the real thing.

import { assertEquals } from "@std/assert";
import { Family } from "../src/storage/element_type.ts";
import { CHUNK_SIZE, chunkNumber, gather } from "../src/storage/slots.ts";

Deno.test("slots on both sides of 2^31 and 2^32 are in the right chunk", () => {
  for (const edge of [2 ** 31, 2 ** 32, 2 ** 40]) {
    const number = edge / CHUNK_SIZE;
    assertEquals([edge - 1, edge].map(chunkNumber), [number - 1, number]);

    const list = { [number - 1]: { [CHUNK_SIZE - 1]: "a" }, [number]: ["b"] };
    const span = { family: Family.Any, list, base: 0, start: 0, end: Infinity };
    const out = [];
    gather(span, [edge - 1, edge], out);
    assertEquals(out, ["a", "b"]);
  }
});
