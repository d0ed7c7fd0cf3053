// A random simulation that is stepped forwards, and then scrubbed back.
//
//   deno run examples/scrub.ts               how did the longest queue build up?
//   deno run examples/scrub.ts 900000 5 6    these ticks, in this order
//
// Customers queue at one desk. Each tick is an object, but with `checkpoint`
// only one in 4,096 is kept for good, and the others are computed again.

import { recurrence } from "../mod.ts";

const TICKS = 5_000_000;

interface State {
  /** The random numbers come from the state, so a replay draws the same ones. */
  readonly seed: number;
  readonly waiting: number;
  readonly served: number;
}

/** It makes a new state, because a replay may start from the old one. */
function step({ seed, waiting, served }: State): State {
  seed = seed * 48_271 % 2_147_483_647;
  const draw = seed / 2_147_483_647;
  if (draw < 0.3) return { seed, waiting: waiting + 1, served };
  if (draw < 0.68 || waiting === 0) return { seed, waiting, served };
  return { seed, waiting: waiting - 1, served: served + 1 };
}

const states = recurrence<State>((n, self) => step(self.at(n - 1)), {
  prefix: [{ seed: 1, waiting: 0, served: 0 }],
  history: 1,
  checkpoint: 4096,
});

function show(tick: number): void {
  const { waiting, served } = states.at(tick);
  console.log(`Tick ${tick}: ${waiting} waiting, ${served} served`);
}

function showLongestQueue(): void {
  let peak = 0;
  for (let tick = 1, longest = 0; tick <= TICKS; tick++) {
    const { waiting } = states.at(tick);
    if (waiting > longest) [peak, longest] = [tick, waiting];
  }
  let empty = peak;
  while (states.at(empty).waiting > 0) empty--;
  console.log(
    `The longest queue in ${TICKS} ticks, back to when it was empty:`,
  );
  for (let quarter = 0; quarter <= 4; quarter++) {
    show(peak - Math.round((peak - empty) * quarter / 4));
  }
}

const bad = Deno.args.find((text) => !/^\d+$/.test(text) || +text > TICKS);
if (bad !== undefined) {
  console.error(`Cannot use "${bad}": a tick is a whole number up to ${TICKS}`);
  Deno.exit(1);
}
if (Deno.args.length) Deno.args.map(Number).forEach(show);
else showLongestQueue();
