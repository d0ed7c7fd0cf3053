// Which layout a store has shows only in speed and memory, so this looks inside.

import { assertEquals } from "@std/assert";
import { storeFor } from "../../src/checkpoint/stretch.ts";
import { Window } from "../../src/history/window.ts";
import { piece } from "../../src/storage/copy.ts";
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

Deno.test("bytes in blocks stay in a ring until much is held", () => {
  const block = new Uint8Array(65_536);
  for (const [held, isRing] of [[150_000, true], [600_000, false]]) {
    const window = new Window(elementType(Uint8Array), 0, true);
    const { store } = window;
    for (let i = 0; i < 40; i++) {
      store.append(block, 0, block.length);
      window.release(Math.max(store.length - held, 0));
    }
    assertEquals(store.reusesSlots(), isRing);
  }
});

Deno.test("a piece of a stretch keeps its values when the ring serves another", () => {
  const store = storeFor(elementType(Uint8Array), 0, 8);
  store.append([1, 2, 3], 0, 3);
  const values = piece(store, 0, 3);
  store.restart(8);
  store.append([4, 5, 6], 0, 3);
  assertSame(values, [1, 2, 3]);
});
