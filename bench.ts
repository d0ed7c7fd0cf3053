// deno bench                      every group
// deno bench -- programs          the whole programs
// deno bench -- typed             the recurrences, with and without `type`
// deno bench -- far greatest      the simulations, against plain variables
// deno bench -- other-far         the same, with other rivals and block sizes
// deno bench -- recurrence        the same, written as recurrences
// deno bench -- long long-typed   the long recurrences, against plain variables
// deno bench -- checkpoint        what that option costs
// deno bench -- lines             what `indexOf` costs
// deno bench -- primes at         the named groups
// deno bench -- mixed programs    the same, after other kinds of value
//
// This is the quick way in. It times warm runs, and all contestants share one
// process, where they affect each other. The figures in docs/performance.md come
// from a process for each: `deno task bench:report`.

import { type Race, type Run, verify } from "./bench/group.ts";
import { choose } from "./bench/groups.ts";

for (const group of choose(Deno.args)) {
  const { expected, contestants }: Race = group.race("warm");
  Object.entries(contestants).forEach(([name, prepare], place) => {
    let run: Run | undefined;
    Deno.bench(
      name,
      { group: group.name, baseline: place === 0 },
      async (b) => {
        run ??= await prepare();
        b.start();
        const checksum = await run();
        b.end();
        verify(name, checksum, expected);
      },
    );
  });
}
