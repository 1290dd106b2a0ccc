// The models on offer, and the card of the one that answered: whom it describes and how well it holds.

import * as api from "./api.js";
import { byId, fill, html, table } from "./dom.js";
import { capitalised, inWords, number, percent } from "./format.js";

/** @import { Bands, Card, Validation } from "../api.d.ts" */

/** What the form can say about a patient. */
const ASKED = new Set(["sex", "age", "weight_kg", "height_cm", "bmi"]);

const latest = new api.Latest();
/** The name and version of the card on show. */
let shown = "";

/** Offers every model of activity that the form has the fields for. */
export async function listModels() {
  const { answer: cards = [] } = await api.settle(api.models());
  const usable = cards.filter(
    ({ response, covariates }) =>
      response.kind === "quantiles" && covariates.every(({ name }) => ASKED.has(name)),
  );
  byId("model").append(...usable.map(({ name }) => html("option", {}, name)));
}

/** @param {Bands["model"] | undefined} model Undefined hides the card. */
export async function showCard(model) {
  const wanted = model ? `${model.name}@${model.version}` : "";
  const signal = latest.begin();
  if (wanted === shown) return;
  shown = "";
  fill(byId("card"));
  if (!model) return;

  const { answer: card, refusal } = await api.settle(api.card(wanted, signal));
  if (signal.aborted) return;
  if (card) shown = wanted;
  const version = `${model.name}, version ${model.version}`;
  fill(
    byId("card"),
    html("header", {}, html("h2", {}, "About the reference"), html("p", {}, version)),
    card && html("p", {}, origin(card)),
    card && html("div", { class: "columns" }, cohort(card), coverage(card.validation)),
    refusal && html("p", { class: "hint" }, `Not available: ${refusal.message}.`),
  );
}

/** @param {Card} card */
function origin({ cohort, source, unit, placement }) {
  const people = `${number(cohort.size)} people${cohort.weighted ? ", survey-weighted" : ""}`;
  const limit = unit && placement ? ` It holds only for ${unit} from the ${placement}.` : "";
  return `${source ? `${source}: ` : ""}${people}.${limit}`;
}

/** @param {Card} card */
function cohort({ cohort, covariates }) {
  const steps = cohort.rules.map(({ rule, people_left }) => [
    capitalised(rule),
    number(people_left),
  ]);
  const ranges = covariates.flatMap(({ name, range }) =>
    range ? `${inWords(name)} from ${range.min} to ${range.max}` : [],
  );
  return html(
    "div",
    {},
    html("h3", {}, "Who is in it"),
    steps.length > 0 && table(["Rule", "People left"], steps),
    ranges.length > 0 && html("p", { class: "hint" }, `It answers for ${ranges.join(" and ")}.`),
  );
}

/** @param {Validation | null} validation */
function coverage(validation) {
  const heading = html("h3", {}, "Measured coverage");
  const results = validation?.results.filter(({ target }) => target === "band") ?? [];
  if (!validation || results.length === 0) {
    return html("div", {}, heading, html("p", { class: "hint" }, "This model was not validated."));
  }

  const columns = results.map(({ overall, groups }) => [
    { ...overall, name: "everyone" },
    ...groups,
  ]);
  const rows = columns[0].map(({ name }) => [
    capitalised(inWords(name)),
    ...columns.map((groups) => {
      const group = groups.find((group) => group.name === name);
      if (!group) return "";
      const error = html(
        "span",
        { class: "hint" },
        ` ± ${(100 * group.standard_error).toFixed(1)}`,
      );
      return html("span", {}, `${(100 * group.held).toFixed(1)}%`, error);
    }),
  ]);
  const bands = results.map(({ coverage }) => `${percent(coverage)} band`);
  const method =
    "The share of people, unseen in fitting, whose whole curve a band held, with its standard error " +
    `(${validation.repeats} × ${validation.folds}-fold cross-validation, no confidence asked for).`;
  const region = {
    class: "scrolls",
    tabindex: 0,
    role: "group",
    "aria-label": "Measured coverage",
  };
  return html(
    "div",
    {},
    heading,
    html("div", region, table(["People", ...bands], rows)),
    html("p", { class: "hint" }, method),
  );
}
