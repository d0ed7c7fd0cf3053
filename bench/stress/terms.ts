import { type EndlessMemo, simulation, type Snapshot } from "../../mod.ts";
import { fibonacci, withCheckpoint } from "../checkpoint.ts";
import { floats } from "../data.ts";
import * as simulations from "../programs/simulations.ts";

export const LAST = 1e9;

/** How often the simulation's `fill` has been called. */
export let calls = 0;

/** Its blocks have the default type, which takes the most memory. */
function asSimulation(resume?: Snapshot<number>): EndlessMemo<number, unknown> {
  const { fill, options: { state, blockSize } } = simulations.fibonacci;
  return simulation((block, state) => {
    calls++;
    fill(block, state);
  }, { state, blockSize, resume });
}

/** The Fibonacci numbers, as a simulation if the command line says so. */
export const terms = Deno.args.includes("simulation")
  ? asSimulation
  : withCheckpoint;

/** A thousand indexes at random, each with its term by the formula. */
export function sampleTerms(): [index: number, term: number][] {
  return Array.from(floats(1000), (x) => Math.floor(x * LAST))
    .map((n) => [n, fibonacci(n)]);
}
