// Which layout a store has shows only in speed and memory, so this looks inside.

import { assertEquals } from "@std/assert";
import { Window } from "../../src/history/window.ts";
import { elementType } from "../../src/storage/element_type.ts";
import { assertSame } from "../helpers.ts";

Deno.test("a reader that keeps up with uneven blocks stays in one ring", () => {
  const window = new Window(elementType(Uint8Array), 0, false);
  const { store } = window;
  for (const length of [65_536, 2304, 65_536, 40_000, 65_536, 65_535, 65_536]) {
    const block = Uint8Array.from({ length }, (_, i) => i % 251);
    const start = store.length;
    store.append(block, 0, length);
    assertEquals(store.reusesSlots(), true, `at ${start}`);
    assertSame(block.map((_, i) => store.get(start + i)), block);
    window.release(store.length - 100);
  }
});
