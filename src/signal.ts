// The `signal` option of AsyncReiterator and `multiNthAsync`.

import { show } from "./checks.ts";
import type { AbortSignal } from "./types.ts";

/**
 * Avoids `instanceof`, because a signal may be from another realm or a
 * polyfill.
 */
export function checkSignal(signal: AbortSignal | undefined): void {
  if (signal === undefined) return;
  if (typeof signal?.aborted === "boolean" && !!signal.addEventListener) return;
  throw new TypeError(
    `Cannot use ${show(signal)} as signal: expected an AbortSignal`,
  );
}

/**
 * Calls `abort` when `signal` aborts, or now if it already has. Returns a
 * function that stops listening.
 */
export function listen(
  signal: AbortSignal | undefined,
  abort: (reason: unknown) => void,
): (() => void) | undefined {
  if (!signal) return;
  const listener = () => abort(signal.reason);
  if (signal.aborted) return void listener();
  signal.addEventListener("abort", listener);
  return () => signal.removeEventListener("abort", listener);
}
