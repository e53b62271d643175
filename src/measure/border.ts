/** A place where something holds, and a neighbouring one where it does not. */
export interface Border {
  inside: number;
  outside: number;
}

/**
 * Closes in on a border. `between` names the places to try next, from the inside outward, and none when the two are
 * close enough. `holdsAt` takes them all at once, since each request may cost the launch of a program.
 */
export async function seekBorder(
  start: Border,
  between: (border: Border) => number[],
  holdsAt: (places: number[]) => Promise<boolean[]>,
): Promise<Border> {
  let border = start;
  for (let places = between(border); places.length > 0; places = between(border)) {
    const firstOutside = (await holdsAt(places)).indexOf(false);
    const insideCount = firstOutside < 0 ? places.length : firstOutside;
    border = { inside: places[insideCount - 1] ?? border.inside, outside: places[insideCount] ?? border.outside };
  }
  return border;
}

/** For `seekBorder` on whole numbers. */
export function middleIndex({ inside, outside }: Border): number[] {
  return Math.abs(outside - inside) > 1 ? [(inside + outside) >> 1] : [];
}
