/** So few places are quicker to scan, with one branch to mispredict. */
const SCAN = 16;

/** The first place in a sorted range whose value is `>= target`, else `high`. */
export function lowerBound(
  array: ArrayLike<unknown>,
  target: unknown,
  low: number,
  high: number,
): number {
  while (high - low > SCAN) {
    const middle = low + high >> 1;
    if (array[middle] as number >= (target as number)) high = middle;
    else low = middle + 1;
  }
  while (low < high && !(array[low] as number >= (target as number))) low++;
  return low;
}
