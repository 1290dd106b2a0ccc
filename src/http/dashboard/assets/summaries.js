// The three figures that clinicians think in, each against its own calibrated intervals.

import { byId, fill, html, svg } from "./dom.js";
import { capitalised, intensity, number, percent, perMinute } from "./format.js";
import { shade } from "./plot.js";

/** @import { Answer } from "../api.d.ts" */
/** @typedef {{ title: string, unit: string, format: (value: number) => string, most?: number }} Kind */

/** The coverage whose interval is written out. */
const USUAL = 0.9;

/**
 * @param {Answer} answer
 * @returns {Record<string, Kind>}
 */
function kinds({ model }) {
  return {
    mean_intensity: { title: "Mean intensity", unit: perMinute(model.unit), format: intensity },
    sedentary_share: {
      title: "Sedentary",
      unit: "of worn minutes",
      format: (share) => percent(share, 0),
      most: 1,
    },
    mvpa_minutes: {
      title: "Moderate to vigorous",
      unit: "minutes a day",
      format: (minutes) => number(minutes, 1),
    },
  };
}

/** @param {Answer} answer */
export function showSummaries(answer) {
  const known = Object.entries(kinds(answer)).filter(([name]) => name in answer.medians);
  fill(byId("summaries"), ...known.map(([name, kind]) => summary(answer, name, kind)));
}

/**
 * @param {Answer} answer
 * @param {string} name
 * @param {Kind} kind
 */
function summary(answer, name, { title, unit, format, most }) {
  const intervals = answer.bands.map((band) => ({
    coverage: band.coverage,
    ...band.summaries[name],
  }));
  const usual = intervals.find(({ coverage }) => coverage === USUAL);
  const median = answer.medians[name];
  const own = answer.patient?.summaries[name];
  const position = own?.intervals.find(({ coverage }) => coverage === USUAL)?.position;
  const isOutside = position && position !== "inside";
  /** @type {(term: string, value: string) => Element} */
  const fact = (term, value) => html("div", {}, html("dt", {}, term), html("dd", {}, value));
  return html(
    "article",
    { class: own ? "of-patient" : "", "data-summary": name },
    html(
      "header",
      {},
      html("h3", {}, title),
      isOutside && html("span", { class: "position" }, `${capitalised(position)} range`),
    ),
    html("p", { class: "figure" }, html("strong", {}, format(own?.value ?? median)), ` ${unit}`),
    gauge(intervals, median, own?.value, most),
    html(
      "dl",
      {},
      fact("Peers' median", format(median)),
      usual &&
        fact(`${percent(USUAL)} of peers`, `${format(usual.lower)} to ${format(usual.upper)}`),
      own && fact("Centile", centile(own.centile)),
    ),
  );
}

/**
 * The cohort is too small to tell centiles apart beyond the 1st and the 99th.
 * @param {number} value
 */
function centile(value) {
  if (value < 1) return "under 1";
  return value > 99 ? "over 99" : number(value);
}

/**
 * Nested intervals on a line from zero, with the median and the patient marked.
 * @param {{ coverage: number, lower: number, upper: number }[]} intervals
 * @param {number} median
 * @param {number | undefined} own
 * @param {number | undefined} most The end of the line, where the summary has a natural one.
 */
function gauge(intervals, median, own, most) {
  const end = most ?? (1.08 * Math.max(own ?? 0, ...intervals.map(({ upper }) => upper)) || 1);
  /** @param {number} value */
  const at = (value) => `${(100 * value) / end}%`;
  return svg(
    "svg",
    { class: "gauge", "aria-hidden": "true" },
    svg("line", { class: "baseline", x1: 0, x2: "100%", y1: 11, y2: 11 }),
    ...intervals.toReversed().map(({ coverage, lower, upper }) =>
      svg("rect", {
        class: shade(coverage),
        x: at(lower),
        width: at(upper - lower),
        y: 4,
        height: 14,
      }),
    ),
    svg("line", { class: "median", x1: at(median), x2: at(median), y1: 1, y2: 21 }),
    own !== undefined && svg("circle", { class: "marker", cx: at(own), cy: 11, r: 6 }),
  );
}
