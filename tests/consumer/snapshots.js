// Snapshots that are taken in one runtime or thread, and resumed in another.

const END = 1005;
const ODD = [
  NaN,
  -0,
  Infinity,
  1e21,
  5e-324,
  -(2n ** 70n),
  undefined,
  null,
  "\ud800",
];

const fib = (n, self) => (self.at(n - 1) + self.at(n - 2)) % 1_000_003;
const stateAt = (n) => ({
  ["__proto__"]: n,
  odd: new Map([[new Date(n), ODD[n % ODD.length]]]),
  floats: Float64Array.of(n / 3, -0),
});

/** A state as a flat list. */
const partsOf = (value) =>
  value?.odd
    ? [...value.odd].flatMap((
      [date, odd],
    ) => [+date, odd, ...value.floats, value["__proto__"]])
    : [value];

const RECURRENCES = [
  [(n) => ODD[n % ODD.length], {}],
  [fib, { prefix: [0, 1], history: 2 }],
  [fib, { prefix: [0, 1], history: 2, checkpoint: 100 }],
  [(n) => -n / 3, { type: Float32Array, history: 0, checkpoint: 64 }],
  [(n) => BigInt(n) << 50n, { type: BigUint64Array, history: 1 }],
  [stateAt, { history: 1, checkpoint: 64 }],
];

/** Infinity less itself is a NaN whose bits depend on the engine. */
function fillOddly(block, state) {
  for (let i = 0; i < block.length; i++) {
    const n = state.words[0]++;
    state.odd = new Map([[n, ODD[n % ODD.length]]]);
    block[i] = n % 5 ? -n / 3 : n / 0 - n / 0;
  }
}

function fillBigints(block, state) {
  for (let i = 0; i < block.length; i++) {
    block[i] = state.x = BigInt.asUintN(
      64,
      state.x * 6364136223846793005n + 1n,
    );
  }
}

/** Each has whole blocks up to `END`. */
const SIMULATIONS = [
  [fillOddly, { state: { words: new Uint32Array(20) }, blockSize: 67 }],
  [fillBigints, { state: { x: 1n }, blockSize: 5, type: BigUint64Array }],
];

/** It is chaotic, so a last digit that differs between engines soon shows. */
const SINES = [
  (n, self) => ({ x: 4 * Math.sin(self.at(n - 1).x) }),
  { prefix: [{ x: 1 }], history: 1, checkpoint: 500 },
];

export function takeSines({ recurrence }) {
  const m = recurrence(...SINES);
  const xs = m.slice(0, 20_250).map(({ x }) => x);
  return { xs, snapshot: m.snapshot() };
}

/** Says whether this engine agreed or was refused, or throws a wrong value. */
export function resumeSines({ recurrence }, { xs, snapshot }) {
  const [rule, options] = SINES;
  const m = recurrence(rule, { ...options, resume: snapshot });
  let outcome = "agreed";
  for (let n = xs.length; n--;) {
    try {
      // Inside a stretch whose end agrees, last digits may differ.
      if (Math.abs(m.at(n).x - xs[n]) < 1e-12) continue;
    } catch (error) {
      if (!error.message.includes("another engine")) throw error;
      outcome = "refused";
      continue;
    }
    throw new Error(`Step ${n} is ${m.at(n).x}, and was ${xs[n]}`);
  }
  return outcome;
}

export function takeAll({ recurrence, simulation }) {
  return [
    ...RECURRENCES.map(([rule, options]) => recurrence(rule, options)),
    ...SIMULATIONS.map(([fill, options]) => simulation(fill, options)),
  ].map((m) => (m.at(END - 1), m.snapshot()));
}

function resumeSimulations(simulation, snapshots) {
  for (const [i, [fill, options]] of SIMULATIONS.entries()) {
    const m = simulation(fill, { ...options, resume: snapshots[i] });
    if (m.evaluated !== END) throw new Error(`Simulation ${i} was not resumed`);
    const whole = new (options.type ?? Float64Array)(END + 200);
    fill(whole, structuredClone(options.state));
    const wrong = whole.findIndex((value, n) => !Object.is(m.at(n), value));
    if (wrong >= 0) throw new Error(`Simulation ${i} is wrong at ${wrong}`);
  }
}

/** Returns "resumed", or throws what was wrong. */
export function resumeAll({ recurrence, simulation }, snapshots) {
  resumeSimulations(simulation, snapshots.slice(RECURRENCES.length));
  for (const [i, [rule, options]] of RECURRENCES.entries()) {
    const m = recurrence(rule, { ...options, resume: snapshots[i] });
    if (m.evaluated !== END) throw new Error(`Snapshot ${i} was not resumed`);
    const whole = recurrence(rule, {
      prefix: options.prefix,
      type: options.type,
    });
    for (let n = m.oldest; n < END + 200; n++) {
      const [got, right] = [m.at(n), whole.at(n)].map(partsOf);
      if (right.every((part, i) => Object.is(got[i], part))) continue;
      throw new Error(`Snapshot ${i} gives ${m.at(n)} at index ${n}`);
    }
  }
  return "resumed";
}
