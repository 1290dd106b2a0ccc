// The form, read as the fields of a request.

import { byId } from "./dom.js";

/** @import { FieldError, Question } from "../api.d.ts" */

/** In rising order, which the chart relies on. */
const COVERAGES = [0.5, 0.9, 0.95];
/** Kilograms or centimetres in each unit, by definition. */
const METRIC = new Map([
  ["lb", 0.45359237],
  ["in", 2.54],
]);
const RECORDING_FIELDS = [
  "placement",
  "awake",
  "date_order",
  "unit",
  "time_column",
  "counts_column",
];

export const form = byId("form", HTMLFormElement);

/**
 * The controls called `name`: several for radio buttons.
 * @param {string} name
 * @returns {NodeListOf<HTMLInputElement | HTMLSelectElement>}
 */
export function controls(name) {
  return form.querySelectorAll(`[name="${name}"]`);
}

/**
 * What a control holds, or undefined if it is blank.
 * @param {string} name
 */
export function text(name) {
  return String(new FormData(form).get(name) ?? "").trim() || undefined;
}

/** @param {Record<string, string>} values A blank value unchecks radio buttons. */
export function setValues(values) {
  for (const [name, value] of Object.entries(values)) {
    for (const control of controls(name)) {
      if (control instanceof HTMLInputElement && control.type === "radio") {
        control.checked = control.value === value;
      } else {
        control.value = value;
      }
    }
  }
}

/**
 * The question for the service, which judges ranges; here only what is no number is refused.
 * @returns {{ question: Question, errors: FieldError[] }}
 */
export function readQuestion() {
  /** @type {FieldError[]} */
  const errors = [];
  /** @type {(name: string, required: boolean) => number | undefined} */
  const measure = (name, required) => {
    const typed = text(name);
    const value = Number(typed?.replace(",", "."));
    if (typed && /^-?\d+([.,]\d*)?$/.test(typed) && Number.isFinite(value)) {
      const factor = METRIC.get(text(`${name}_unit`) ?? "");
      return factor ? Math.round(100 * value * factor) / 100 : value;
    }
    if (typed)
      errors.push({ pointer: `/${name}`, detail: `${name} is "${typed}", which is not a number` });
    else if (required) errors.push({ pointer: `/${name}`, detail: `enter the patient's ${name}` });
  };
  const question = {
    sex: text("sex"),
    age: measure("age", true),
    weight_kg: measure("weight", true),
    height_cm: measure("height", false),
    model: text("model"),
    confidence: Number(text("confidence")) || undefined,
    coverage: COVERAGES,
  };
  return { question, errors };
}

/** What the form says about the recording. */
export function readRecordingFields() {
  return Object.fromEntries(RECORDING_FIELDS.map((name) => [name, text(name)]));
}

/** These describe one file, and would misread the next. */
export function clearRecordingFields() {
  setValues(Object.fromEntries(RECORDING_FIELDS.map((name) => [name, ""])));
}
