// Makes the plain objects of a state, so that `fill` is as fast as it is on its own.
//
// Once a field has held a float, V8 gives floats from it in every object that came
// from the same constructor and has the same first fields. A loop that starts from
// such a field computes with floats, and `%` then takes four times as long. So each
// `fill` gets a constructor of its own, which no program can tell from `Object`.
//
// Closures that have the same source share their compiled code, which is slow if it
// meets objects from many constructors. So they share one. It is found by the length
// of that source, which keeps no function alive.

const MAKERS = new Map<number, () => object>();

export function objectMakerFor(fill: object): () => object {
  const { length } = Function.prototype.toString.call(fill);
  if (!MAKERS.has(length)) {
    const Plain = function () {} as unknown as new () => object;
    Plain.prototype = Object.prototype;
    MAKERS.set(length, () => new Plain());
  }
  return MAKERS.get(length)!;
}
