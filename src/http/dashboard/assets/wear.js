// How long the device was worn each day, and which days counted.

import { byId, fill, html, svg } from "./dom.js";
import { number } from "./format.js";

/** @import { Answer, Day } from "../api.d.ts" */

/** Beyond a fortnight the bars are too narrow to carry labels. */
const MOST_LABELLED = 14;
const MINUTES_A_DAY = 1440;

// A date here is a calendar day and no instant, so it is read and written in one zone.
const weekday = new Intl.DateTimeFormat("en-GB", {
  weekday: "short",
  day: "numeric",
  timeZone: "UTC",
});
const fullDate = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeZone: "UTC" });

/** @param {Answer} answer */
export function showWear({ patient }) {
  if (!patient?.days.length) return fill(byId("wear"));
  const { days, valid_days: valid, wear_minutes: minutes } = patient;
  const period = fullDate.formatRange(new Date(days[0].date), new Date(days[days.length - 1].date));
  const counted = `${valid} of ${days.length} days count, with ${hours(minutes / valid)} of wear on average`;
  fill(
    byId("wear"),
    html("header", {}, html("h2", {}, "Wear time"), html("p", {}, `${period}: ${counted}`)),
    html("ol", { class: days.length > MOST_LABELLED ? "days dense" : "days" }, ...days.map(day)),
    valid < days.length &&
      html("p", { class: "hint" }, "A hollow bar is a day with too little wear to count."),
  );
}

/** @param {number} minutes */
function hours(minutes) {
  // Rounded down, so that a day just short of ten hours does not read as ten.
  return `${number(Math.floor(minutes / 6) / 10, 1)} h`;
}

/** @param {Day} day */
function day({ date, wear_minutes: minutes, valid }) {
  const share = 100 * Math.min(1, minutes / MINUTES_A_DAY);
  const bar = svg("rect", { width: "100%", y: `${100 - share}%`, height: `${share}%` });
  return html(
    "li",
    {
      class: valid ? "valid" : "short",
      title: `${fullDate.format(new Date(date))}: ${hours(minutes)}`,
    },
    svg("svg", { "aria-hidden": "true" }, bar),
    html("span", {}, html("strong", {}, hours(minutes)), weekday.format(new Date(date))),
    !valid && html("span", { class: "unseen" }, "not counted"),
  );
}
