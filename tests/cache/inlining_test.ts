// Some of the speed rests on what V8 inlines, and on how it lays out objects. If
// one of these tests fails, no value is wrong, but a program has become slower.
// They ask the engine what it did, and time nothing.

import { assert, assertEquals } from "@std/assert";
import { DENO, run } from "../../scripts/shell.ts";

/** What a program prints, where `%Name()` tells V8 what to compile. */
function trace(flags, program) {
  return run([
    DENO,
    "eval",
    `--v8-flags=--allow-natives-syntax,--no-concurrent-recompilation,${flags}`,
    `import { memo } from "./mod.ts";
     new Function("memo", ${JSON.stringify(program)})(memo);`,
  ]);
}

Deno.test("the miss path is longer than V8 will inline", async () => {
  const flags = await run([DENO, "run", "--v8-flags=--help"]);
  const [, most] = /default: --max-inlined-bytecode-size=(\d+)/.exec(flags);
  const bytecode = await trace(
    "--print-bytecode,--print-bytecode-filter=fill",
    'memo("a").at(0)',
  );
  const [, length] = /Bytecode length: (\d+)/.exec(bytecode);
  assert(+length > +most, `fill has ${length} bytes, and V8 inlines ${most}`);
});

Deno.test("only the full compiler inlines a rule into the early loop", async () => {
  const program = `for (let i = 0; i < 2000; i++) {
    memo(function looping(n) {
      let total = 0;
      for (let k = 0; k < 3; k++) total += k * n;
      return total;
    }).at(999);
  }`;
  const quick = await trace(
    "--no-turbofan,--trace-maglev-inlining,--maglev-filter=#computeEarlyBatch",
    program,
  );
  assert(/SKIP.*looping.*depth/.test(quick), quick);
  const full = await trace("--trace-turbo-inlining", program);
  assert(/Inlining .*looping.* into .*EarlyBatch/.test(full), full);
});

Deno.test("a loop over a Memo allocates nothing", async () => {
  const output = await trace(
    "--trace-gc,--min-semi-space-size=1,--max-semi-space-size=1",
    `const numbers = memo((n) => n);
     numbers.at(9);
     function first(least) {
       for (const number of numbers) if (number >= least) return number;
     }
     %PrepareFunctionForOptimization(first);
     for (let i = 0; i < 100; i++) first(5);
     %OptimizeFunctionOnNextCall(first);
     first(5);
     %DebugPrint("Start");
     for (let i = 0; i < 300_000; i++) first(5);
     %DebugPrint("End");`,
  );
  // With a cursor for each loop, there would be some twenty collections.
  const [, during] = /Start(.*)End/s.exec(output);
  const collections = during.match(/Scavenge/g)?.length ?? 0;
  assert(collections <= 2, `There were ${collections} collections`);
});

Deno.test("no cache turns into a dictionary after the first few are dropped", async () => {
  const output = await run([
    DENO,
    "eval",
    "--v8-flags=--allow-natives-syntax,--expose-gc",
    `import { memo } from "./mod.ts";
     import { AsyncCache } from "./src/cache/async_cache.ts";
     import { cacheOf } from "./src/memo/memo.ts";
     const isFast = new Function("object", "return %HasFastProperties(object)");
     for (const make of [
       () => cacheOf(memo([])),
       () => cacheOf(memo((n) => n, { history: 1 })),
       () => cacheOf(memo((n) => n, { history: 1, checkpoint: 9 })),
       () => new AsyncCache("values", []),
     ]) {
       for (let i = 0; i < 12; i++) make(), gc(), gc();
       console.log(make().constructor.name, String(isFast(make())));
     }`,
  ]);
  assertEquals(output.trim().split("\n"), [
    "SyncCache true",
    "RollingCache true",
    "CheckpointCache true",
    "AsyncCache true",
  ]);
});
