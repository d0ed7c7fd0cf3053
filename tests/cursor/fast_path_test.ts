// A cursor remembers how far it may read without asking the cache. Whatever
// happens to the cache in the meantime, that must give no wrong value.

import { assertEquals } from "@std/assert";
import { EvictedError } from "../../mod.ts";
import { contract, naturals, take } from "../helpers.ts";

contract(
  "a cursor that was split cannot read what its branches have released",
  async ({ open, fails }) => {
    const [r] = open(naturals(), { history: 0 });
    await r.has(9);
    await r.next();
    await take(r.tee(1)[0], 5000);
    await fails(() => r.next(), EvictedError);
  },
);

contract(
  "a closed fork that has read a value cannot read the next once it is released",
  async ({ open, fails }) => {
    const [r] = open(naturals(), { history: 0 });
    await r.has(9);
    const fork = r.fork();
    await fork.close();
    assertEquals((await fork.next()).value, 0);
    await take(r, 5000);
    await fails(() => fork.next(), EvictedError);
  },
);
