// Who the answer is for, the verdict in the service's own words, and the warnings.

import { byId, fill, html } from "./dom.js";
import { capitalised, percent, positionName, sentence, subject } from "./format.js";

/** @import { Answer, Assessment } from "../api.d.ts" */
/** @import { Recording } from "./recording.js" */

/**
 * The last recording whose verdict was brought into view.
 * @type {Recording | undefined}
 */
let revealed;

/**
 * @param {Answer} answer
 * @param {Recording | undefined} recording
 * @param {string[]} cautions The page's own warnings, shown ahead of the service's.
 */
export function showVerdict(answer, recording, cautions) {
  const assessed = answer.patient && recording;
  const who = subject(answer.covariates);
  fill(byId("subject"), assessed ? capitalised(who) : `Usual activity: ${who}`);
  fill(
    byId("source"),
    assessed && recording.synthetic
      ? html("span", { class: "tag" }, "Synthetic example, not a real person")
      : assessed && recording.file.name,
  );
  const [headline, ...findings] = assessed ? answer.text.split(/(?<=\.) (?=[A-Z])/) : [];
  fill(
    byId("verdict"),
    ...(assessed ? [html("p", { class: "headline" }, headline), positions(answer)] : []),
  );
  fill(byId("findings"), ...findings.map((finding) => html("li", {}, finding)));
  const warnings = [...cautions, ...answer.warnings];
  fill(
    byId("warnings"),
    ...warnings.map((text) => html("li", { class: "notice" }, sentence(text))),
  );
  // On a phone the form fills the screen, and would seem to have done nothing.
  if (assessed && recording !== revealed) {
    revealed = recording;
    byId("verdict").scrollIntoView({ block: "nearest" });
  }
}

/** @param {Assessment} assessment */
function positions({ verdicts }) {
  const items = verdicts.map(({ coverage, position }) =>
    html(
      "li",
      { class: `position ${position}` },
      html("strong", {}, capitalised(positionName(position))),
      ` the ${percent(coverage)} band`,
    ),
  );
  return html("ul", { class: "positions" }, ...items);
}
