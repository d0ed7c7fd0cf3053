/** The first place in a sorted range whose value is `>= target`, else `high`. */
export function lowerBound(
  array: ArrayLike<unknown>,
  target: unknown,
  low: number,
  high: number,
): number {
  while (low < high) {
    const middle = low + high >> 1;
    if (array[middle] as number >= (target as number)) high = middle;
    else low = middle + 1;
  }
  return low;
}
