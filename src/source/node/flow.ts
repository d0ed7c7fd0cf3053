// Notices data that flows out of a wrapped Node stream before its first read. A
// "data" listener would change how the stream flows, so this spies on methods:
// the stream gets our own `emit` and `unshift`, which pass each call on
// unchanged, until its first read or its close.
//
// A loss can go unnoticed in a stream from streamx or minipass, in one that was
// sealed, and in a request that the server has already answered.

export interface Flowing {
  readonly readableFlowing?: boolean | null;
  readonly readableDidRead?: boolean;
  readonly readableEnded?: boolean;
  readonly readableLength?: number;
  listenerCount(event: string): number;
}

/** Returns a function that stops watching, and says whether data was lost. */
export function watchFlow(stream: Flowing): () => boolean {
  // Other libraries do not say when they flow.
  if (stream.readableFlowing === undefined) return () => false;
  const isHeard = () => stream.listenerCount("data") > 0;
  const wasUnread = !stream.readableDidRead;

  let losses = 0;
  let unheard: unknown;
  let wasTaken = false; // Whether a listener has had data.
  // Whether a listener has had data since the flow last stopped. One that stops
  // the flow has taken only a header, which is no loss.
  let isTaking = false;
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

  return () => {
    unspyEmit?.();
    unspyUnshift?.();
    // A sealed stream shows only whether its very first data has left.
    if (!unspyEmit) isTaking = wasUnread && !!stream.readableDidRead;
    const isRunningDry = !!stream.readableFlowing && !stream.readableLength;
    return losses > 0 || isTaking && isRunningDry;
  };
}

/** How to undo each spy that was stopped while a later one still called it. */
const OWED = new WeakMap<object, () => void>();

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
  return function undo(): void {
    if (Reflect.get(object, key) !== value) return void OWED.set(value, undo);
    if (own) Reflect.defineProperty(object, key, own);
    else Reflect.deleteProperty(object, key);
    OWED.get(method)?.();
  };
}
