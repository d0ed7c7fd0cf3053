/** A Map in V8 holds twice this many entries at most. */
const MAP_SIZE = 2 ** 23;

/** A Map with no limit on its size, in which each key is set once. */
export class BigMap<K, V> {
  readonly #maps = [new Map<K, V>()];

  get(key: K): V | undefined {
    for (const map of this.#maps) {
      const value = map.get(key);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  set(key: K, value: V): void {
    const maps = this.#maps;
    if (maps.at(-1)!.set(key, value).size === MAP_SIZE) maps.push(new Map());
  }
}
