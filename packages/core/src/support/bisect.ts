/** The least number from `least` on that passes `test`, or else `most`. Once one passes, all greater ones must. */
export function firstWhere(least: number, most: number, test: (value: number) => boolean): number {
  while (least < most) {
    const middle = (least + most) >> 1;
    if (test(middle)) most = middle;
    else least = middle + 1;
  }
  return least;
}
