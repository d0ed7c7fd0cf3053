// A long simulation that can be stopped, and goes on in the next run.
//
//   deno run -RW examples/long_run.ts FILE            computes a billion steps
//   deno run -RW examples/long_run.ts FILE 5 123456   shows these steps
//
// It saves to FILE every few seconds, on Ctrl-C, when its terminal closes, and at
// the end. A later run shows any step up to there at once. It also runs on Bun,
// and on Node 22.18 or later.

import * as fs from "node:fs";
import { dirname, resolve } from "node:path";
import process from "node:process";
import { setImmediate as nextTurn } from "node:timers/promises";
import { type EndlessMemo, type Recurrence, recurrence } from "../mod.ts";

const DEFAULT_STEP = 1_000_000_000;

/** The steps between two looks at the signal, which take some milliseconds. */
const SLICE = 1_000_000;

/** The most work that a kill can lose, in milliseconds. */
const SAVE_INTERVAL = 3000;

const BAR_WIDTH = 40;

/** The Hénon map. It is chaotic, so no formula gives a far step. */
const henon: Recurrence<number> = (n, x) =>
  1 - 1.4 * x.at(n - 1) * x.at(n - 1) + 0.3 * x.at(n - 2);

const OPTIONS = { prefix: [0, 0], history: 2, checkpoint: 32_768 };

function load(path: string): EndlessMemo<number> {
  if (!fs.existsSync(path)) return recurrence(henon, OPTIONS);
  try {
    // The decoder drops the byte order mark that an editor may have added.
    const text = new TextDecoder().decode(fs.readFileSync(path));
    const { snapshot } = JSON.parse(text) ?? {};
    if (!snapshot) throw new Error("It has no snapshot");
    const run = recurrence(henon, { ...OPTIONS, resume: snapshot });
    // The first read checks the rule against the file, so it comes before any save.
    run.has(run.evaluated - 1);
    return run;
  } catch (error) {
    const { message } = error as Error;
    const cause = error instanceof SyntaxError
      ? `It is cut short, or is not JSON (${message.split("\n")[0]})`
      : message;
    throw new Error(
      `Cannot use ${path}. ${cause}. To start again, name a new file`,
    );
  }
}

/** The file that `path` leads to, which need not exist yet. */
function followLinks(path: string): string {
  if (fs.statSync(path, { throwIfNoEntry: false })) {
    return fs.realpathSync(path);
  }
  if (!fs.lstatSync(path, { throwIfNoEntry: false })) return path;
  const folder = fs.realpathSync(dirname(path));
  return followLinks(resolve(folder, fs.readlinkSync(path)));
}

/** A rename replaces the old file in one step, so a kill leaves one or the other. */
function save(path: string, run: EndlessMemo<number>): void {
  const text = JSON.stringify({ snapshot: run.snapshot() });
  const file = followLinks(path);
  const mode = fs.statSync(file, { throwIfNoEntry: false })?.mode;
  const partial = `${file}.${process.pid}.part`;
  try {
    fs.writeFileSync(partial, text, { mode, flush: true });
    // The umask may have narrowed the mode.
    if (mode) fs.chmodSync(partial, mode);
    // Another run may have taken the file further in the meantime.
    if (load(path).evaluated <= run.evaluated) fs.renameSync(partial, file);
  } finally {
    fs.rmSync(partial, { force: true });
  }
}

function bar(fraction: number): string {
  const done = "#".repeat(Math.floor(fraction * BAR_WIDTH));
  return `[${done.padEnd(BAR_WIDTH, ".")}] ${Math.floor(fraction * 100)}%`;
}

/** Computes up to step `last`, or until `signal` is aborted. */
async function compute(
  path: string,
  run: EndlessMemo<number>,
  last: number,
  signal: AbortSignal,
): Promise<void> {
  let shown = "";
  let savedAt = performance.now();
  while (run.evaluated <= last && !signal.aborted) {
    run.at(Math.min(run.evaluated + SLICE, last));
    if (performance.now() - savedAt > SAVE_INTERVAL) {
      save(path, run);
      savedAt = performance.now();
    }
    const progress = bar(run.evaluated / (last + 1));
    if (progress !== shown) process.stderr.write(`\r${shown = progress}`);
    // A read blocks the thread, so Ctrl-C is heard only between two.
    await nextTurn();
  }
  process.stderr.write("\n");
}

function stepIn(text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(+text)) return +text;
  throw new Error(`Cannot use "${text}": a step is a whole number below 2^53`);
}

async function main([path, ...rest]: string[]): Promise<void> {
  if (!path) throw new Error("Usage: long_run.ts FILE [STEP...]");
  const steps = rest.length ? rest.map(stepIn) : [DEFAULT_STEP];
  const last = Math.max(...steps);
  const run = load(path);

  if (run.evaluated <= last) {
    const stop = new AbortController();
    for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
      process.on(name, () => stop.abort());
    }
    // A write to a terminal that has closed must not end the process unsaved.
    process.stderr.on("error", () => stop.abort());
    // If the file cannot be written, this says so before any work is lost.
    save(path, run);
    console.error(`Computing from step ${run.evaluated}. Ctrl-C saves the run`);
    try {
      await compute(path, run, last, stop.signal);
    } finally {
      save(path, run);
    }
    console.error(`Saved up to step ${load(path).evaluated - 1} in ${path}`);
  }
  if (run.evaluated <= last) process.exitCode = 130;
  else for (const step of steps) console.log(`Step ${step}: ${run.at(step)}`);
}

await main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
