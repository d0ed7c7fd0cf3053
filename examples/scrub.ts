// A random simulation that is run forwards once, and then scrubbed back and forth.
//
//   deno run examples/scrub.ts              all of it, and then the longest queue
//   deno run examples/scrub.ts 9000 9600    the ticks from 9,000 up to 9,600
//
// Customers queue at one desk. Only a few blocks of ticks are in memory, and a second
// Memo keeps the greatest value of each block, so a long range replays very little.

import { recurrence, simulation } from "../mod.ts";

const TICKS = 50_000_000;
const BLOCK = 10_000;
const [WIDTH, HEIGHT] = [60, 8];

/** How many customers wait after each tick. */
const queue = simulation((block, state) => {
  let { seed, waiting } = state;
  for (let i = 0; i < block.length; i++) {
    // The random numbers come from the state, so a replay draws the same ones.
    seed = Math.imul(seed, 1_664_525) + 1_013_904_223 | 0;
    const draw = (seed >>> 0) / 2 ** 32;
    if (draw < 0.3) waiting++;
    else if (draw >= 0.68 && waiting > 0) waiting--;
    block[i] = waiting;
  }
  state.seed = seed;
  state.waiting = waiting;
}, {
  state: { seed: 1, waiting: 0 },
  blockSize: BLOCK,
  size: TICKS,
  type: Int32Array,
});

function greatestOf(values: ArrayLike<number>): number {
  let greatest = 0;
  for (let i = 0; i < values.length; i++) {
    greatest = Math.max(greatest, values[i]);
  }
  return greatest;
}

const peaks = recurrence(
  (n) => greatestOf(queue.slice(n * BLOCK, (n + 1) * BLOCK)),
  { size: TICKS / BLOCK },
);

/** The longest queue in a range. Only the ends that cut a block read the ticks. */
function longestIn(start: number, end: number): number {
  const [first, last] = [Math.ceil(start / BLOCK), Math.floor(end / BLOCK)];
  if (first >= last) return greatestOf(queue.slice(start, end));
  return Math.max(
    greatestOf(queue.slice(start, first * BLOCK)),
    greatestOf(peaks.slice(first, last)),
    greatestOf(queue.slice(last * BLOCK, end)),
  );
}

/** Each column is as high as the longest queue in its part of the range. */
function draw(start: number, end: number): void {
  const width = Math.min(WIDTH, end - start);
  const edge = (column: number) =>
    start + Math.floor((end - start) * column / width);
  const columns = Array.from(
    { length: width },
    (_, i) => longestIn(edge(i), edge(i + 1)),
  );
  const top = greatestOf(columns);
  console.log(`Ticks ${start} up to ${end}: the longest queue is ${top}`);
  for (let row = HEIGHT - 1; row >= 0; row--) {
    const cells = columns.map((length) => {
      const eighths = Math.round(8 * HEIGHT * length / (top || 1)) - 8 * row;
      return " ▁▂▃▄▅▆▇█"[Math.min(Math.max(eighths, 0), 8)];
    });
    console.log(`│${cells.join("")}│`);
  }
}

/** Zooms in on the longest queue, from when the desk was idle until it is again. */
function drawLongestQueue(): void {
  const longest = longestIn(0, TICKS);
  const peak = queue.indexOf(longest, peaks.indexOf(longest) * BLOCK);
  let start = peak;
  while (start > 0 && queue.at(start) > 0) start--;
  const idle = queue.indexOf(0, peak);
  draw(start, idle < 0 ? TICKS : idle + 1);
}

if (Deno.args.length === 0) {
  draw(0, TICKS);
  drawLongestQueue();
} else {
  const [start, end] = Deno.args.map((text) =>
    /^\d+$/.test(text) ? +text : NaN
  );
  if (Deno.args.length !== 2 || !(start < end && end <= TICKS)) {
    console.error(
      `Cannot show "${Deno.args.join(" ")}": a range is two whole numbers, ` +
        `the lower first, up to ${TICKS}`,
    );
    Deno.exit(1);
  }
  draw(start, end);
}
