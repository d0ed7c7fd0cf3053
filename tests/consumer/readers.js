// What the cases about streams share.

export const DONE = { value: undefined, done: true };

/** The two ways to read a stream in order. */
export const readers = ({ AsyncReiterator, multiNthAsync }) => [
  (stream, options) => new AsyncReiterator(stream, options),
  (stream, options) => multiNthAsync(stream, [0, 1], options),
];

/** Takes `size` bytes with a listener, and leaves the stream flowing. */
export const takeBytes = (stream, size) =>
  new Promise((resolve) =>
    stream.on("data", function take({ length }) {
      if ((size -= length) === 0) resolve(stream.off("data", take));
    })
  );
