// The errors that only a simulation gives.

import { causesAfterResume } from "../checkpoint/errors.ts";
import type { Replay } from "../checkpoint/producer.ts";
import { invalid, show, tagOf, UNLESS_VERIFY } from "../checks.ts";
import type { Difference } from "../plain/compare.ts";

export function notFill(value: unknown): Error {
  return new TypeError(
    `Cannot use ${show(value)} as fill: ` +
      "expected a function of (block, state, start) that writes values into block",
  );
}

export function badBlockSize(value: unknown): Error {
  return invalid(
    value,
    "number",
    `Cannot use ${show(value)} as blockSize: ` +
      "expected an integer from 1 to 2^30. " +
      "Choose a multiple of the values in one step, which fill computes in 10 ms " +
      "or less. 32768 suits one cheap number a step",
  );
}

export function notState(value: unknown): Error {
  return new TypeError(
    `Cannot use ${show(value)} as state: expected an object that fill ` +
      "changes in place, such as { x: 1 }, or {} if it needs none",
  );
}

const ONLY_PLAIN = "A state is copied for each block, so keep in it only " +
  "primitives, arrays, plain objects, Maps, Sets, Dates and separate typed arrays";

export function badState(path: string, oddity: string): Error {
  return new TypeError(
    `Cannot use this state: state${path} is ${oddity}. ${ONLY_PLAIN}`,
  );
}

const cannotCompute = (start: number) => `Cannot compute the block at ${start}`;

export function badStateAfter(
  start: number,
  path: string,
  oddity: string,
): Error {
  return new TypeError(
    `${cannotCompute(start)}: after fill, state${path} is ${oddity}. ` +
      ONLY_PLAIN,
  );
}

export function badReturn(start: number, result: unknown): Error {
  const tag = tagOf(result);
  const isLate = tag === "[object Promise]" || tag.endsWith("Generator]");
  return new TypeError(
    `${cannotCompute(start)}: fill returned ${show(result)}, ` +
      (isLate
        ? "but it must finish during the call, so make it a plain function"
        : "which would be ignored, so change block and state in place"),
  );
}

export function blockTransferred(start: number): Error {
  return new TypeError(
    `${cannotCompute(start)}: fill transferred the buffer of its block, ` +
      "so transfer a copy from block.slice()",
  );
}

/** Without a `difference` in the state, the block's checksum differed. */
export function blockDiffers(
  { action, wasResumed, stretch: { start } }: Replay<unknown>,
  difference: Difference | undefined,
): Error {
  const fault = difference
    ? `left ${difference.saved} in state${difference.path}, ` +
      `and a different value, ${difference.now}, in a replay`
    : "ended in different values in a replay";
  const causes = wasResumed ? `${causesAfterResume("fill")} fill` : "A fill";
  return new Error(
    `Cannot ${action}: the block at ${start} ${fault}. ${causes} must give ` +
      "the same block again, so keep all that changes in state, and use no " +
      `Math.random() or clock. ${UNLESS_VERIFY}`,
  );
}

export function lowLimit(limit: number, count: number): Error {
  return new RangeError(
    `Cannot use ${limit} as limit: two blocks and the state need room for ` +
      `${count} values, so raise it, or lower blockSize`,
  );
}
