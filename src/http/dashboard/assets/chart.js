// The main figure: the bands, the patient's curve over them, and the same in numbers.

import { byId, canvas, fill, table } from "./dom.js";
import { capitalised, intensity, number, percent, perMinute, subject } from "./format.js";
import { key, Plot, shade } from "./plot.js";

/** @import { Answer } from "../api.d.ts" */

const PRINTED_SIZE = { width: 800, height: 310 };
const TABULATED = [0.25, 0.5, 0.75, 0.9, 0.95, 0.99];

const drawOnScreen = canvas(byId("chart"));

/** @param {Answer} answer */
export function showChart(answer) {
  drawOnScreen((width) => plot(answer, { width, height: Math.min(400, 200 + 0.26 * width) }));
  fill(byId("printed-chart"), plot(answer, PRINTED_SIZE));
  fill(byId("legend"), ...legend(answer));
  fill(byId("caption"), caption(answer));
  fill(byId("values"), values(answer));
}

/**
 * The verdict on the widest band that the curve leaves.
 * @param {Answer} answer
 */
function widestDeparture({ verdicts }) {
  return verdicts?.findLast((verdict) => verdict.position !== "inside");
}

/**
 * @param {Answer} answer
 * @param {{ width: number, height: number }} size
 */
function plot(answer, size) {
  const { bands, center, cut_points: cuts, patient } = answer;
  const highest = Math.max(...bands.flatMap((band) => band.upper), ...(patient?.quantiles ?? []));
  const label = `Reference bands${patient ? " and the patient's curve" : ""}: ${subject(answer.covariates)}`;
  const plot = new Plot(answer, { ...size, highest, label });
  const unit = capitalised(perMinute(answer.model.unit));
  plot.axes("Worn minutes, from least to most active", `${unit} (compressed scale)`);
  for (const band of bands.toReversed()) plot.band(band, shade(band.coverage));
  if (cuts) {
    const { sedentary_below: sedentary, mvpa_from: mvpa } = cuts;
    plot.cutPoint(sedentary, `Sedentary: under ${number(sedentary, 3)}`, "below");
    plot.cutPoint(mvpa, `Moderate to vigorous: from ${number(mvpa, 3)}`, "above");
  }
  plot.curve(center, "center");
  if (patient) {
    plot.curve(patient.quantiles, "patient of-patient");
    for (const run of widestDeparture(answer)?.outside ?? [])
      plot.departure(patient.quantiles, run);
  }
  return plot.element;
}

/** @param {Answer} answer */
function legend(answer) {
  const { coverage = 0, outside = [] } = widestDeparture(answer) ?? {};
  const sides = new Set(outside.map((run) => run.side));
  return [
    answer.patient && key("line", "patient", "Patient"),
    key("line", "center", "Centre"),
    ...answer.bands.map((band) =>
      key("area", shade(band.coverage), `${percent(band.coverage)} band`),
    ),
    ...[...sides].map((side) => {
      const entry = key(side, "departure", `Where ${side} the ${percent(coverage)} band`);
      entry.classList.add("of-patient");
      return entry;
    }),
  ];
}

/** @param {Answer} answer */
function caption({ confidence }) {
  const share = confidence
    ? `at least that share, with ${percent(confidence)} confidence,`
    : "that share";
  return (
    "A curve lines up a person's worn minutes by intensity: the higher it runs, the more active " +
    `they are. Each band holds the whole curve of ${share} of comparable healthy people.`
  );
}

/** @param {Answer} answer */
function values({ probabilities, bands, center, patient }) {
  /** @type {[string, (i: number) => string][]} */
  const columns = [["Centre", (i) => intensity(center[i])]];
  if (patient) columns.unshift(["Patient", (i) => intensity(patient.quantiles[i])]);
  for (const { coverage, lower, upper } of bands) {
    columns.push([
      `${percent(coverage)} band`,
      (i) => `${intensity(lower[i])} to ${intensity(upper[i])}`,
    ]);
  }
  const rows = new Set(TABULATED.map((p) => probabilities.findIndex((q) => q >= p)));
  rows.delete(-1);
  return table(
    ["Worn minutes", ...columns.map(([heading]) => heading)],
    [...rows].map((i) => [percent(probabilities[i]), ...columns.map(([, cell]) => cell(i))]),
  );
}
