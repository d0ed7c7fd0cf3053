/**
 * Pick values by position from any iterable, in one pass and with no cache.
 *
 * These are the same two functions that the main entry exports. This entry
 * imports none of the classes, so a bundle of it is small even if the bundler
 * removes no unused code.
 *
 * @example One value, and several
 * ```ts
 * import { multiNth, nth } from "@reiterator/reiterator/multi-nth";
 *
 * nth("abcdef", 2); // "c"
 * [...multiNth("abcdef", [1, 4])]; // ["b", "e"]
 * ```
 *
 * @module
 */

export { multiNth, nth } from "./multi_nth.ts";
export type { MultiNthOptions, Source } from "../types.ts";
