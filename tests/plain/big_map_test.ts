import { assertEquals } from "@std/assert";
import { BigMap } from "../../src/plain/big_map.ts";

Deno.test("a BigMap holds more entries than a Map of V8 can", () => {
  const map = new BigMap();
  const count = 2 ** 24 + 1;
  for (let i = 0; i < count; i++) map.set(i, i);
  const keys = [0, 2 ** 23 - 1, 2 ** 23, count - 1];
  assertEquals([...keys, count].map((key) => map.get(key)), [
    ...keys,
    undefined,
  ]);
});
