// Peak memory over very long runs, and time over many readers. It fails if a
// value is wrong or a bound on memory is broken.

import { ok } from "node:assert";
import process from "node:process";
import {
  DENO,
  installTools,
  run,
  RUNTIMES,
  scratch,
} from "../scripts/shell.ts";
import { median } from "./data.ts";
import { CASES, FLAT } from "./stress/long_runs.ts";
import { CROWDS, searchAtOnce, searchInTurn } from "./stress/many_readers.ts";

const MB = 1e6;

async function time(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median of some measured ratios, as it is printed. */
async function medianOf(
  runs: number,
  ratio: () => Promise<number>,
): Promise<string> {
  const ratios = [];
  while (ratios.length < runs) ratios.push(await ratio());
  return median(ratios).toFixed(1);
}

/** The time for ten times `count` readers, over the time for `count`. */
function growth(
  work: (count: number) => unknown,
  count: number,
): Promise<string> {
  return medianOf(5, async () => {
    // Ten small crowds, so that each side makes as much garbage.
    let few = 0;
    for (let i = 0; i < 10; i++) few += await time(() => work(count)) / 10;
    return await time(() => work(10 * count)) / few;
  });
}

async function showCrowds(): Promise<void> {
  for (const [name, work] of Object.entries(CROWDS)) {
    await work(10_000); // The warm-up.
    console.log(
      `Ten times the ${name} take ${await growth(work, 1000)} times as long ` +
        `from 1,000, and ${await growth(work, 10_000)} from 10,000`,
    );
  }
}

async function showSearches(): Promise<void> {
  const ratio = await medianOf(21, async () => {
    const atOnce = await time(() => searchAtOnce(1000));
    return atOnce / await time(() => searchInTurn(1000));
  });
  console.log(
    `1,000 searches at once take ${ratio} times as long ` +
      "as the same searches in turn",
  );
}

async function showDroppedForks(): Promise<void> {
  using temporary = scratch();
  const bin = await installTools(temporary.path, { bun: RUNTIMES.bun });
  const commands = {
    Deno: [DENO, "run", "--v8-flags=--expose-gc"],
    Bun: [`${bin}/bun`, "--expose-gc"],
  };
  for (const [name, command] of Object.entries(commands)) {
    const collect = async (count: number) =>
      +await run([...command, "bench/stress/dropped_forks.ts", `${count}`]);
    const ratio = await medianOf(
      5,
      async () => await collect(300_000) / await collect(30_000),
    );
    console.log(
      `On ${name}, 300,000 dropped forks take ${ratio} ` +
        "times as long to collect as 30,000",
    );
  }
}

async function checkPeaks(): Promise<void> {
  const peaks: Record<string, number> = {};
  for (const name of Object.keys(CASES)) {
    peaks[name] = +await run([DENO, "run", "-A", import.meta.filename!, name]);
    console.log(`${name}: peak ${(peaks[name] / MB).toFixed(0)} MB`);
  }
  for (const [name, , powers] of FLAT) {
    const [short, long] = powers.map((n) => peaks[`10^${n} ${name}`]);
    ok(long - short <= 16 * MB, `Memory grows with the number of ${name}`);
  }
  const extra = peaks["10^8 terms with checkpoint"] -
    peaks["10^8 terms with history alone"];
  ok(extra <= 16 * MB, "A first pass with checkpoint makes garbage");
  const idle = peaks["an idle process"];
  const cached = peaks["10^9 bytes cached and read at random"];
  const limited = peaks["at(1e15) on an endless source"];
  ok(cached - idle <= 1.05e9, "A cached byte takes over 1.05 bytes");
  ok(limited < 1000 * MB, "The default limit allows over 1 GB");
}

const WITH_GC = [DENO, "run", "-A", "--v8-flags=--expose-gc"];

/** The most megabytes that a billion terms may keep, and may take as a snapshot. */
const BILLIONS = { checkpoint: [2, 0.7], simulation: [4, 2.5] };

async function checkBillion(kind: keyof typeof BILLIONS): Promise<void> {
  const [most] = BILLIONS[kind];
  using temporary = scratch();
  const path = `${temporary.path}/snapshot.json`;
  for (const mode of ["alone", "mixed"]) {
    const { bytes, pass, read } = JSON.parse(
      await run([...WITH_GC, "bench/stress/billion.ts", kind, mode, path]),
    );
    const kept = (bytes / MB).toFixed(2);
    console.log(
      `10^9 terms with ${kind}, ${mode}: ${kept} MB kept, ` +
        `${(pass / 1000).toFixed(0)} s for the first pass, ` +
        `and ${read.toFixed(2)} ms for a read at random`,
    );
    ok(bytes < most * MB, `A billion terms keep ${most} MB or more`);
    if (mode === "alone") await checkResume(kind, path, pass);
  }
}

/** `pass` is the time of the first pass that the snapshot at `path` saved. */
async function checkResume(
  kind: keyof typeof BILLIONS,
  path: string,
  pass: number,
): Promise<void> {
  const [, most] = BILLIONS[kind];
  const { size } = Deno.statSync(path);
  const time = +await run([
    ...WITH_GC,
    "bench/stress/resume_billion.ts",
    kind,
    path,
  ]);
  const stored = (size / MB).toFixed(2);
  console.log(
    `Their snapshot is ${stored} MB of JSON. To parse it, resume ` +
      `and read a far term takes ${time.toFixed(0)} ms, ` +
      `or ${(time / pass).toFixed(4)} of the first pass`,
  );
  ok(size <= most * MB, `The snapshot of a billion terms is over ${most} MB`);
}

async function measureSnapshot(
  kind: string,
  count: number,
  heap = 4096,
): Promise<Record<string, number>> {
  const flags = `--v8-flags=--expose-gc,--max-old-space-size=${heap}`;
  const script = "bench/stress/whole_snapshot.ts";
  return JSON.parse(
    await run([DENO, "run", "-A", flags, script, kind, `${count}`]),
  );
}

async function showWholeSnapshots(): Promise<void> {
  const counts = { numbers: 1e6, objects: 1e5, links: 1e5 };
  for (const [kind, count] of Object.entries(counts)) {
    const pairs: Record<string, number>[][] = [];
    while (pairs.length < 9) {
      const few = await measureSnapshot(kind, count);
      pairs.push([few, await measureSnapshot(kind, 10 * count)]);
    }
    const [time, kept, peak] = ["time", "kept", "peak"].map((name) =>
      median(pairs.map(([few, many]) => many[name] / few[name])).toFixed(1)
    );
    const first = median(pairs.map(([few]) => few.time)).toFixed(0);
    console.log(
      `Taking and resuming a snapshot of ${count} ${kind} takes ${first} ms. Ten ` +
        `times as many take ${time} times as long, keep ${kept} times the ` +
        `memory, and peak at ${peak} times`,
    );
  }
}

/** A process that needs more than its heap dies, and so fails this. */
async function checkLargeSnapshots(): Promise<void> {
  const cases = [["numbers and nulls in turn", 5e6, 512], [
    "bytes",
    1e8,
    1024,
  ]] as const;
  for (const [kind, count, heap] of cases) {
    const { peak } = await measureSnapshot(kind, count, heap);
    console.log(
      `A snapshot of ${count} ${kind} is taken and resumed with a heap of ` +
        `${heap} MB, and adds ${(peak / MB).toFixed(0)} MB at its peak`,
    );
  }
}

if (Deno.args.length) {
  // Each long run has its own process, because peak memory never goes down.
  await CASES[Deno.args[0]]();
  console.log(process.resourceUsage().maxRSS * 1024);
} else {
  // Peaks come first, because a child's peak starts at its parent's size.
  await checkPeaks();
  await checkBillion("checkpoint");
  await checkBillion("simulation");
  await checkLargeSnapshots();
  await showWholeSnapshots();
  await showCrowds();
  await showSearches();
  await showDroppedForks();
}
