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

/** Reads each sequence at its own depth, on the way back from an overflow. */
function countOverflows(sequences) {
  let [tried, failed] = [0, 0];
  (function dive() {
    try {
      dive();
    } catch {
      // This is the limit.
    }
    if (tried === sequences.length) return;
    try {
      sequences[tried++].at(20);
    } catch {
      failed++;
    }
  })();
  return failed;
}

/** `check` compares a value with the string that it should make. */
export function recover({ memo }, check) {
  const sums = memo((n) => memo((k) => n && sums.at(n - 1).at(k) + k));
  try {
    check(sums.at(100_000).at(2), "an overflow");
  } catch (error) {
    check(error, `${overflowError()}`);
  }
  for (let n = 0; n <= 100_000; n++) check(sums.at(n).at(2), `${2 * n}`);

  // Compiling a regular expression can overflow too, with other words.
  let count = 0;
  const compiling = (n) => n * new RegExp(`(a|b)*c|${count++}`).test("abc");
  for (const rule of [(n) => n, compiling]) {
    for (const options of [{}, { type: Int32Array }, { history: 30 }]) {
      // Compiling a function takes far more stack than running it.
      memo(rule, options).at(20);
      const sequences = Array.from({ length: 1000 }, () => memo(rule, options));
      check(countOverflows(sequences) > 0, "true");
      const right = Array.from({ length: 30 }, (_, n) => n).join();
      for (const sequence of sequences) check(sequence.slice(0, 30), right);
    }
  }
}
