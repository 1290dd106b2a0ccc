// The axes of every plot, the same as those of the service's SVG chart (chart/scale.rs).

/** @typedef {{ share: (value: number) => number, ticks: number[] }} Axis */

/**
 * From 0 to the grid's last probability, with the active end stretched.
 * @param {number[]} grid
 * @returns {Axis}
 */
export function probabilityAxis(grid) {
  const last = grid.at(-1) || 1;
  /** @param {number} probability */
  const stretch = (probability) => 1 - Math.sqrt(1 - probability);
  return {
    share: (probability) => stretch(probability) / stretch(last),
    ticks: [0, 0.25, 0.5, 0.65, 0.8, 0.9, 0.95, 0.99].filter((tick) => tick <= last),
  };
}

/**
 * From 0 to a round number: linear below the sedentary cut point, logarithmic above it.
 * @param {number} highest
 * @param {number} [sedentaryBelow]
 * @returns {Axis}
 */
export function intensityAxis(highest, sedentaryBelow) {
  const decade = 10 ** Math.floor(Math.log10(highest || 1));
  const top = decade * ([1, 1.5, 2, 3, 5].find((step) => step * decade >= highest) ?? 10);
  const knee = sedentaryBelow || top / 100;
  const decades = [1e-3, 1e-2, 0.1, 1, 10].map((factor) => factor * decade);
  return {
    share: (intensity) => Math.log1p(intensity / knee) / Math.log1p(top / knee),
    ticks: [0, ...decades.flatMap((tick) => [tick, 3 * tick])].filter((tick) => tick <= top),
  };
}

/**
 * The ticks that lie at least `gap` apart, as a share of the axis.
 * @param {Axis} axis
 * @param {number} gap
 */
export function spacedTicks({ share, ticks }, gap) {
  let last = -Infinity;
  return ticks.filter((tick) => {
    if (share(tick) - last < gap) return false;
    last = share(tick);
    return true;
  });
}
