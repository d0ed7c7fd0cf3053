// Recovery from a stack overflow, which each engine reports in its own way.

/** The error that this engine throws when its stack is full. */
function overflowError() {
  const dive = () => dive() + 1;
  try {
    dive();
  } catch (error) {
    return error;
  }
}

/**
 * Calls `read` on one new sequence at each depth, on the way back from an
 * overflow. Each trial gets the `value` or the `error`. Call `read` once before,
 * because compiling a function takes far more stack than running it.
 */
export function tryEachDepth(make, read, depths = 1000) {
  const trials = Array.from({ length: depths }, () => ({ sequence: make() }));
  let i = 0;
  (function dive() {
    try {
      dive();
    } catch {
      // This is the limit.
    }
    if (i === trials.length) return;
    const trial = trials[i++];
    try {
      trial.value = read(trial.sequence);
    } catch (error) {
      trial.error = error;
    }
  })();
  return trials;
}

const hasError = ({ error }) => error !== undefined;

/** `check` compares a value with the string that it should make. */
export function recover({ memo, simulation }, check) {
  // Node 20 compiles a regular expression again at its second use, and dies if
  // the stack is full then. So these must be the first uses in the process.
  for (const type of [Int32Array, "no type"]) {
    const make = () => memo([], { type });
    try {
      make();
    } catch (error) {
      check([type, error.name], "no type,TypeError");
    }
    check(tryEachDepth(() => {}, make).some(hasError), "true");
  }

  const sums = memo((n) => memo((k) => n && sums.at(n - 1).at(k) + k));
  try {
    check(sums.at(100_000).at(2), "an overflow");
  } catch (error) {
    check(error, `${overflowError()}`);
  }
  for (let n = 0; n <= 100_000; n++) check(sums.at(n).at(2), `${2 * n}`);

  const right = Array.from({ length: 30 }, (_, n) => n).join();
  const count = (block, state) => block.forEach((_, i) => block[i] = state.n++);
  const replayed = () => {
    const sequence = memo((n) => n, { history: 2, checkpoint: 8 });
    sequence.at(99);
    return sequence;
  };
  for (
    const make of [
      ...[{}, { type: Int32Array }, { history: 30 }, {
        history: 2,
        checkpoint: 8,
      }]
        .map((options) => () => memo((n) => n, options)),
      replayed,
      () => simulation(count, { state: { n: 0 }, blockSize: 7 }),
    ]
  ) {
    const read = (sequence) => sequence.at(20);
    read(make());
    const trials = tryEachDepth(make, read);
    check(trials.some(hasError), "true");
    for (const { sequence } of trials) check(sequence.slice(0, 30), right);
  }
}
