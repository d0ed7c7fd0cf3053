// Notices a Node stream that loses its data before the first read.
//
// A flowing stream discards what nobody listens to. Node makes a child's output
// flow when the child exits, and that output would then pass for empty.
//
// Refusing a good stream is worse than missing a loss that its owner caused. So
// an owner who takes data, and then stops the flow or puts some back, is trusted.

type Listener = (...args: unknown[]) => void;

export interface Flowing {
  readonly readableFlowing?: boolean | null;
  readonly readableEnded?: boolean;
  readonly readableLength?: number;
  listenerCount(event: string): number;
  on(event: string, listener: Listener): unknown;
  prependOnceListener(event: string, listener: Listener): unknown;
  removeListener(event: string, listener: Listener): unknown;
}

/** Returns a function that stops watching, and says whether data was lost. */
export function watchFlow(stream: Flowing): () => boolean {
  // Other libraries do not say when they flow, and a listener would start them.
  if (stream.readableFlowing === undefined) return () => false;
  let wasDiscarded = false;
  let wasTaken = false;
  let isAdding = false;

  const onData = () => {
    // `read()` emits "data" too, but on a stream that is not flowing.
    if (!stream.readableFlowing) return;
    if (stream.listenerCount("data")) wasTaken = true;
    else wasDiscarded = true;
  };
  const unlisten = () => stream.removeListener("data", onData);
  // Unlike `once`, prepending does not start the flow. But a "data" listener
  // can restart it later, so there is none while the stream is at rest.
  const listen = () => {
    // Adding a listener emits "newListener", which leads back here.
    if (isAdding) return;
    isAdding = true;
    unlisten();
    stream.prependOnceListener("data", onData);
    isAdding = false;
  };
  const onResume = () => stream.readableFlowing && listen();
  const onPause = () => {
    unlisten();
    // A pipe pauses its source after the end, when nothing can be put back.
    if (!stream.readableEnded) wasTaken = false;
  };
  // A listener starts or stops the flow at once, and "resume" comes a tick late.
  const onNewListener: Listener = (event) => {
    if (event === "data") listen();
    if (event === "readable") onPause();
  };

  const listeners = Object.entries({
    resume: onResume,
    pause: onPause,
    newListener: onNewListener,
  });
  for (const [event, listener] of listeners) stream.on(event, listener);
  onResume();
  return () => {
    for (const [event, listener] of listeners) {
      stream.removeListener(event, listener);
    }
    unlisten();
    return wasDiscarded || (wasTaken && !stream.readableLength);
  };
}
