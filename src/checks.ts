// Checks of arguments, and how their error messages show a value.

/** The built-in class of an object, such as `[object Map]`, in any realm. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}

/** Whether `value` is a `function*` or an `async function*`. */
export function isGeneratorFunction(value: object): boolean {
  const tag = Reflect.get(value, Symbol.toStringTag);
  return tag === "GeneratorFunction" || tag === "AsyncGeneratorFunction";
}

/** Whether `value` is an `async function` that is not a generator. */
export function isAsyncFunction(value: object): boolean {
  return Reflect.get(value, Symbol.toStringTag) === "AsyncFunction";
}

/** A value as an error message shows it. */
export function show(value: unknown): string {
  switch (typeof value) {
    case "string":
      return JSON.stringify(value.replace(/^(.{40}).+/su, "$1…"));
    case "bigint":
      return `${value}n`;
    case "function":
      return `function ${value.name || "(anonymous)"}`;
    case "object":
      return value ? tagOf(value) : "null";
    default:
      return String(value);
  }
}

/** A `RangeError` if the value has the `expected` type, else a `TypeError`. */
export function invalid(
  value: unknown,
  expected: string,
  message: string,
): Error {
  const actual: string = typeof value;
  return actual === expected ? new RangeError(message) : new TypeError(message);
}

/** The highest index. Only a recurrence with the `oldest` option can reach it. */
export const LAST_INDEX = Number.MAX_SAFE_INTEGER;

export const BASE_CASE =
  "A rule that reads n - 1 needs a base case, or the prefix option";

export function checkIndex(
  index: unknown,
  action = "read",
): asserts index is number {
  if (Number.isSafeInteger(index) && (index as number) >= 0) return;
  const hint = typeof index === "number" && index < 0
    ? `, and a lazy sequence has no known end to count from. ${BASE_CASE}`
    : " below 2^53";
  throw invalid(
    index,
    "number",
    `Cannot ${action} index ${show(index)}: ` +
      `an index must be a non-negative integer${hint}`,
  );
}

export function checkOptionNames(options: unknown, names: string[]): void {
  if (tagOf(options) !== "[object Object]") {
    throw new TypeError(
      `Cannot use ${show(options)} as options: ` +
        `expected an object such as { ${names[0]}: … }`,
    );
  }
  for (const name of Object.keys(options as object)) {
    // An option that is `undefined` is absent, whatever its name.
    if (!names.includes(name) && Reflect.get(options!, name) !== undefined) {
      throw new TypeError(
        `Cannot use option ${show(name)}: ` +
          `the options here are ${names.join(", ")}`,
      );
    }
  }
}

/** Checks a count that may be `Infinity`. */
export function checkCount(count: number, name: string): number {
  if (count === Infinity || (Number.isInteger(count) && count >= 0)) {
    return count;
  }
  throw invalid(
    count,
    "number",
    `Cannot use ${show(count)} as ${name}: ` +
      "expected a non-negative integer or Infinity",
  );
}

/**
 * The index that `peek(offset)` reads from `index`. It may be negative, or above
 * `LAST_INDEX`.
 */
export function offsetBy(index: number, offset: number): number {
  if (Number.isSafeInteger(offset)) return index + offset;
  throw invalid(
    offset,
    "number",
    `Cannot peek at offset ${show(offset)}: an offset must be a safe integer`,
  );
}

/** Where `read(count)` ends from `index`. */
export function endOfRead(index: number, count: number): number {
  const end = index + checkCount(count, "a count");
  return end <= LAST_INDEX ? end : Infinity;
}
