// Turns the arguments of `memo` into a cache.

import type { SyncReads } from "../cache/interfaces.ts";
import {
  ITERABLE_OPTIONS,
  readOptions,
  resumed,
  RULE_OPTIONS,
  type Settings,
} from "../cache/options.ts";
import { RollingCache } from "../cache/rolling_cache.ts";
import { SyncCache } from "../cache/sync_cache.ts";
import { CheckpointCache } from "../checkpoint/checkpoint_cache.ts";
import { Checkpoints } from "../checkpoint/checkpoints.ts";
import { RuleProducer } from "../checkpoint/rule_producer.ts";
import { isAsyncFunction, isGeneratorFunction } from "../checks.ts";
import { notForAsyncRule, notForIterable } from "../snapshot/errors.ts";
import { ignore } from "../source/puller.ts";
import type { Rule } from "../storage/store.ts";
import type { MemoOptions, Source } from "../types.ts";

/** A generator function is taken for a source, whose error says to call it. */
export function isRule(source: unknown): source is Rule {
  return typeof source === "function" && !isGeneratorFunction(source);
}

export function settingsFor(
  source: unknown,
  options: MemoOptions<unknown, unknown> | undefined,
): Settings {
  const snapshot = options?.resume;
  const isResumed = snapshot !== undefined && snapshot !== null;
  if (isRule(source)) {
    const settings = readOptions(options, RULE_OPTIONS, isResumed);
    if (!isResumed) return settings;
    if (isAsyncFunction(source)) throw notForAsyncRule("resume");
    return resumed(settings, options!);
  }
  if (isResumed) throw notForIterable("resume");
  if (options?.checkpoint !== undefined) {
    throw new TypeError(
      'Cannot use option "checkpoint" with an iterable: only a rule can give ' +
        "its values again, so write the sequence as a recurrence",
    );
  }
  if (options?.history !== undefined) {
    throw new TypeError(
      'Cannot use option "history" with an iterable: a Memo takes it only ' +
        "for a recurrence, so use a Reiterator or an AsyncReiterator",
    );
  }
  if (options?.size !== undefined) {
    throw new TypeError(
      'Cannot use option "size" with an iterable: it ends by itself, ' +
        "so drop the option, or cut the iterable short",
    );
  }
  return readOptions(options, ITERABLE_OPTIONS);
}

/**
 * `self` is the Memo, which a rule gets as its second argument. A simulation has
 * made its cache already, and gives that as the source.
 */
export function createCache<T>(
  source: Source<T> | Rule | CheckpointCache<T>,
  settings: Settings,
  self: object,
): SyncReads<T> {
  if (!isRule(source)) {
    if (settings.checkpoint) return source as CheckpointCache<T>;
    return new SyncCache("values", source as Source<T>, settings);
  }
  const isAsync = isAsyncFunction(source);
  const rule = isAsync ? handled(source) : source;
  const { history, checkpoint } = settings;
  if (!checkpoint) {
    const Class = history === undefined ? SyncCache : RollingCache;
    return new Class<T>("rule", rule, settings, self, isAsync);
  }
  if (!isAsync) {
    const checkpoints = new Checkpoints<T>(settings);
    const producer = new RuleProducer(rule, self, checkpoints, settings);
    return new CheckpointCache(producer, checkpoints, settings);
  }
  throw new TypeError(
    'Cannot use option "checkpoint" with an async rule: a replay must finish ' +
      "during the read, so make the rule synchronous, or drop the option",
  );
}

/**
 * A read also calls the rule for earlier indexes, whose promises nobody may ever
 * await. If one of those rejects, that must not end the process.
 */
function handled(rule: Rule): Rule {
  return (n, self) => {
    const value = rule(n, self);
    Promise.resolve(value).catch(ignore);
    return value;
  };
}
