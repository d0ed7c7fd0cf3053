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
const RECURRENCES = [
  [(n) => ODD[n % ODD.length], {}],
  [fib, { prefix: [0, 1], history: 2 }],
  [fib, { prefix: [0, 1], history: 2, checkpoint: 100 }],
  [(n) => -n / 3, { type: Float32Array, history: 0, checkpoint: 64 }],
  [(n) => BigInt(n) << 50n, { type: BigUint64Array, history: 1 }],
];

export function takeAll({ recurrence }) {
  return RECURRENCES.map(([rule, options]) => {
    const m = recurrence(rule, options);
    m.at(END - 1);
    return m.snapshot();
  });
}

/** Returns "resumed", or throws what was wrong. */
export function resumeAll({ recurrence }, snapshots) {
  for (const [i, [rule, options]] of RECURRENCES.entries()) {
    const m = recurrence(rule, { ...options, resume: snapshots[i] });
    if (m.evaluated !== END) throw new Error(`Snapshot ${i} was not resumed`);
    const whole = recurrence(rule, {
      prefix: options.prefix,
      type: options.type,
    });
    for (let n = m.oldest; n < END + 200; n++) {
      if (Object.is(m.at(n), whole.at(n))) continue;
      throw new Error(`Snapshot ${i} gives ${m.at(n)} at index ${n}`);
    }
  }
  return "resumed";
}
