// Races two sides, each in a process of its own, so that neither changes what
// the engine makes of the other. docs/performance.md describes the two methods.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { onFreeCore } from "./cores.ts";
import { median } from "./data.ts";
import { type Method, OURS } from "./group.ts";
import type { Runtime } from "./runtimes.ts";

export interface Side {
  /** A tree from `copyTree`. */
  folder: string;
  contestant: string;
}

export interface Entry {
  runtime: Runtime;
  method: Method;
  /** The name of a group, and perhaps `mixed`. */
  args: string[];
  sides: [ours: Side, theirs: Side];
}

/** The sides for this library and a rival, both from one tree. */
export function inTree(folder: string, rival: string): Entry["sides"] {
  return [{ folder, contestant: OURS }, { folder, contestant: rival }];
}

export interface Result {
  /** Milliseconds for one run of our side. */
  ours: number;
  /** Our time over theirs. */
  ratio: number;
}

const WARM_UP_ROUNDS = 5;
const TIMED_ROUNDS = 11;
const TURN_MILLISECONDS = 40;

/** The other end of side.ts. */
interface Runner extends AsyncDisposable {
  ready: Promise<unknown>;
  time(duration: number): Promise<number>;
}

function start(command: string[], cwd: string): Runner {
  const child = spawn(command[0], command.slice(1), {
    cwd,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const closed = once(child, "close");
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function reply(): Promise<string> {
    const { done, value } = await lines.next();
    if (done) throw new Error(`Failed in ${cwd}: ${command.join(" ")}`);
    return value;
  }
  return {
    ready: reply(),
    async time(duration) {
      child.stdin.write(`${duration}\n`);
      return Number(await reply());
    },
    async [Symbol.asyncDispose]() {
      child.kill();
      await closed;
    },
  };
}

function middle(results: Result[]): Result {
  return {
    ours: median(results.map(({ ours }) => ours)),
    ratio: median(results.map(({ ratio }) => ratio)),
  };
}

/** Both run at once, so a machine that changes speed changes it for both. */
async function runOnce(runners: Runner[]): Promise<Result> {
  const [ours, theirs] = await Promise.all(runners.map((r) => r.time(0)));
  return { ours, ratio: ours / theirs };
}

async function takeTurns(runners: Runner[]): Promise<Result> {
  const rounds = [];
  while (rounds.length < WARM_UP_ROUNDS + TIMED_ROUNDS) {
    const ours = await runners[0].time(TURN_MILLISECONDS);
    const theirs = await runners[1].time(TURN_MILLISECONDS);
    rounds.push({ ours, ratio: ours / theirs });
  }
  return middle(rounds.slice(WARM_UP_ROUNDS));
}

async function heat(entry: Entry, pin: string[]): Promise<Result> {
  const { runtime, method, args, sides } = entry;
  const command = [...pin, ...runtime.command, "bench/side.ts", method];
  const [first, second] = sides.map(({ folder, contestant }) =>
    start([...command, contestant, ...args], folder)
  );
  await using ours = first, theirs = second;
  await Promise.all([ours.ready, theirs.ready]);
  return await (method === "warm" ? takeTurns : runOnce)([ours, theirs]);
}

/**
 * Gives the median of `heats` races, each in new processes, because a compiler
 * decides differently from one process to the next.
 */
export async function race(entry: Entry, heats: number): Promise<Result> {
  const results = await Promise.all(
    Array.from({ length: heats }, () => onFreeCore((pin) => heat(entry, pin))),
  );
  const { runtime, method, args, sides } = entry;
  console.error(
    `${runtime.name}, ${method}: ${args.join(" ")}, ` +
      `against ${sides[1].contestant}:`,
    ...results.map(({ ratio }) => ratio.toFixed(2)),
  );
  return middle(results);
}
