// Notices a Node stream that loses its data before the first read. A "data"
// listener would change how the stream flows, so this spies on its methods.

export interface Flowing {
  readonly readableFlowing?: boolean | null;
  readonly readableDidRead?: boolean;
  readonly readableEnded?: boolean;
  readonly readableLength?: number;
  readonly readableHighWaterMark?: number;
  readonly bytesRead?: number;
  readonly remoteAddress?: string;
  listenerCount(event: string): number;
}

/** All who wrap one stream share its watch, which ends with the first read. */
const WATCHES = new WeakMap<Flowing, () => boolean>();

/** Returns a function that stops watching, and says whether data was lost. */
export function watchFlow(stream: Flowing): () => boolean {
  // Other libraries do not say when they flow.
  if (stream.readableFlowing === undefined) return () => false;
  if (WATCHES.has(stream)) return WATCHES.get(stream)!;
  const isHeard = () => stream.listenerCount("data") > 0;
  const isRunningDry = () => !!stream.readableFlowing && !stream.readableLength;
  // The exit of a child discards a full buffer, with more to come in its pipe.
  const isSpilling = isRunningDry() && !isHeard() && !stream.remoteAddress &&
    stream.bytesRead! >= stream.readableHighWaterMark!;

  let losses = isSpilling ? 1 : 0;
  let unheard: unknown;
  let wasTaken = false; // Whether a listener has had data.
  let isTaking = false; // The same, but it is trusted once it stops the flow.
  const unspyEmit = spy(stream, "emit", (event, chunk) => {
    if (!stream.readableFlowing) isTaking = false;
    else if (event === "data" && isHeard()) isTaking = wasTaken = true;
    else if (event === "data") [losses, unheard] = [losses + 1, chunk];
    // A pipe stops the flow too, but it listens to the end.
    if (event === "end" && (isTaking || wasTaken && isHeard())) losses++;
  });
  // `read()` emits "data" too. A chunk that comes back shows that it was read.
  const unspyUnshift = spy(stream, "unshift", (chunk) => {
    if (chunk && chunk === unheard) [losses, unheard] = [losses - 1, null];
  });

  WATCHES.set(stream, () => {
    unspyEmit?.();
    unspyUnshift?.();
    if (!unspyEmit) isTaking = !!stream.readableDidRead;
    return losses > 0 || isTaking && isRunningDry();
  });
  return WATCHES.get(stream)!;
}

/** Returns a function that undoes it, or nothing if `object` is sealed. */
function spy(object: object, key: string, see: (...args: unknown[]) => void) {
  const own = Object.getOwnPropertyDescriptor(object, key);
  const method = Reflect.get(object, key);
  function value(this: unknown, ...args: unknown[]): unknown {
    see(...args);
    return method.apply(this, args);
  }
  const property = { value, writable: true, configurable: true };
  if (!Reflect.defineProperty(object, key, property)) return;
  return (): void => {
    if (Reflect.get(object, key) !== value) return; // A later spy calls ours.
    if (own) Reflect.defineProperty(object, key, own);
    else Reflect.deleteProperty(object, key);
  };
}
