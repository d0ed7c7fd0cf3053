// `SyncCache.fill` must stay too long for V8 to inline. If it does not, no value
// is wrong, but loops of `at` and `next` slow down.

import { assert } from "@std/assert";
import { DENO, run } from "../../scripts/shell.ts";

Deno.test("the miss path is longer than V8 will inline", async () => {
  const flags = await run([DENO, "run", "--v8-flags=--help"]);
  const [, most] = /default: --max-inlined-bytecode-size=(\d+)/.exec(flags);
  const bytecode = await run([
    DENO,
    "eval",
    "--v8-flags=--print-bytecode,--print-bytecode-filter=fill",
    'import { memo } from "./mod.ts"; memo("a").at(0)',
  ]);
  const [, length] = /Bytecode length: (\d+)/.exec(bytecode);
  assert(+length > +most, `fill has ${length} bytes, and V8 inlines ${most}`);
});
