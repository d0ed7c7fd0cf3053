// Each simulation against a loop with keyframes: one pass to a far term, the greatest
// term through `chunks`, and the first of those as a recurrence.

// A name that is imported alone must exist, and `bench:against` may load an older
// library.
import * as library from "../mod.ts";
import { BY_HAND, type Group, OURS } from "./group.ts";
import { mixSimulations } from "./mix.ts";
import { program, type Sizes } from "./programs.ts";
import * as simulations from "./programs/simulations.ts";

type Name = Exclude<keyof typeof simulations, "lorenzWithoutPlus">;
type Simulation = simulations.Simulation<object, unknown>;

/** The right term for a first run and for a warm one. */
type Terms = [first: number, warm: number];

interface Row {
  title: string;
  last: number;
  far: Terms;
  greatest: Terms;
  /** The term at a tenth of `last`, which is as far as the recurrence goes. */
  nearer: number;
}

const WARM = 4e6;

// deno-fmt-ignore
const ROWS: Record<Name, Row> = {
  xoshiro: { title: "random words by xoshiro128\\*\\*", last: 300e6, far: [2_392_892_377, 1_514_271_724], greatest: [4_294_967_276, 4_294_965_995], nearer: 1_696_894_305 },
  lorenz: { title: "steps of the Lorenz system", last: 150e6, far: [10.68081535773122, 10.544057810610921], greatest: [20.427290369492688, 20.35634493889934], nearer: -1.415153837180188 },
  fibonacci: { title: "Fibonacci numbers modulo a prime", last: 200e6, far: [371_975_563, 471_228_193], greatest: [1e9, 999_999_488], nearer: 877_218_207 },
  oscillator: { title: "floats of an oscillator", last: 400e6, far: [0.4541094096222992, 0.9869523289615717], greatest: [1.0000125002857947, 1.00001250024355], nearer: 0.9989017626070507 },
  noise: { title: "samples of filtered noise", last: 150e6, far: [-0.03560493886470795, 0.2850119173526764], greatest: [0.9269084334373474, 0.7977719902992249], nearer: -0.40275904536247253 },
  twister: { title: "words of the Mersenne Twister", last: 200e6, far: [3_968_728_781, 2_049_639_657], greatest: [4_294_967_265, 4_294_966_867], nearer: 2_152_911_235 },
};

function farTerm({ fill, options }: Simulation, last: number): number {
  return library.simulation(fill, options).at(last);
}

function greatestTerm({ fill, options }: Simulation, last: number): number {
  let greatest = -Infinity;
  for (const piece of library.simulation(fill, options).chunks(0, last + 1)) {
    greatest = Math.max(greatest, greatestIn(piece));
  }
  return greatest;
}

function greatestIn(piece: ArrayLike<number>): number {
  const { length } = piece;
  let greatest = piece[0];
  for (let i = 1; i < length; i++) if (piece[i] > greatest) greatest = piece[i];
  return greatest;
}

function asRecurrence({ recurrence }: Simulation, last: number): number {
  const { rule, options, termOf } = recurrence;
  const terms = library.recurrence(rule, { ...options, checkpoint: 32_768 });
  return termOf(terms.at(last));
}

/** A race of `ours` against one of the loops of a simulation. */
function race(
  name: string,
  title: string,
  sizes: Sizes,
  ours: (last: number) => number,
  byHand: Simulation["far"],
): Group {
  const group = program(name, title, sizes, (last) => ({
    [OURS]: () => () => ours(last),
    [BY_HAND]: () => () => byHand(last, []),
  }));
  return { ...group, mix: mixSimulations };
}

function raceEach(
  work: string,
  ours: (simulation: Simulation, last: number) => number,
  theirs: "far" | "greatest",
  sizesOf: (row: Row) => Sizes,
): Group[] {
  return Object.entries(ROWS).map(([name, row]) => {
    const simulation = simulations[name as Name] as Simulation;
    const sizes = sizesOf(row);
    // The first table says what each simulation is.
    const what = work === "far" ? row.title : "terms";
    const title = `${sizes[0][0] / 1e6} million ${what}`;
    const run = (last: number) => ours(simulation, last);
    return race(`${work} ${name}`, title, sizes, run, simulation[theirs]);
  });
}

function farSizes({ last, far }: Row): Sizes {
  return [[last, far[0]], [WARM, far[1]]];
}

export const FAR_TERMS: Group[] = raceEach("far", farTerm, "far", farSizes);

export const GREATEST_TERMS: Group[] = raceEach(
  "greatest",
  greatestTerm,
  "greatest",
  ({ last, greatest }) => [[last, greatest[0]], [WARM, greatest[1]]],
);

export const AS_RECURRENCES: Group[] = raceEach(
  "recurrence",
  asRecurrence,
  "far",
  ({ last, far, nearer }) => [[last / 10, nearer], [WARM, far[1]]],
);

/** The far term of the row called `base`, with a `change` to one side. */
function varied(
  name: string,
  title: string,
  base: Name,
  change: Partial<Simulation>,
): Group {
  const simulation = { ...simulations[base] as Simulation, ...change };
  const ours = (last: number) => farTerm(simulation, last);
  return race(name, title, farSizes(ROWS[base]), ours, simulation.far);
}

export const OTHER_FAR_TERMS: Group[] = [
  ...(["xoshiro", "twister"] as const).map((name) =>
    varied(`jump ${name}`, "Against a loop that only moves the state", name, {
      far: simulations[name].jump!,
    })
  ),
  varied(
    "plain lorenz",
    "With `state.x` in place of `+state.x`",
    "lorenz",
    { fill: simulations.lorenzWithoutPlus.fill },
  ),
  ...[1000, 131_073, 2_000_001].map((blockSize) =>
    varied(
      `blocks of ${blockSize}`,
      "`fibonacci`, with that `blockSize`",
      "fibonacci",
      {
        options: { ...simulations.fibonacci.options, blockSize },
      },
    )
  ),
];
