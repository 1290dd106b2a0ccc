// Numbers and names as a clinician reads them.

/** @import { Bands, Position } from "../api.d.ts" */

/**
 * @param {number} value
 * @param {number} [decimals] The most to show.
 */
export function number(value, decimals = 0) {
  return value.toLocaleString("en", { maximumFractionDigits: decimals });
}

/**
 * Counts as whole numbers; MIMS, which are small, with a decimal.
 * @param {number} value
 */
export function intensity(value) {
  return number(value, value < 100 ? 1 : 0);
}

/**
 * @param {number} share
 * @param {number} [decimals]
 */
export function percent(share, decimals = 1) {
  return `${number(100 * share, decimals)}%`;
}

/** @param {string} text */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The API's names for what the form calls something else. */
const FIELD_NAMES = new Map([
  ["weight_kg", "weight in kg"],
  ["height_cm", "height in cm"],
  ["bmi", "BMI"],
  ["date_order", "the order of dates"],
  ["time_column", "the time column"],
  ["counts_column", "the counts column"],
]);

/**
 * The service's text, with its fields called as they are on the page.
 * @param {string} text
 */
export function inWords(text) {
  return text.replace(/[\w-]+/g, (word) => FIELD_NAMES.get(word) ?? word);
}

/** @param {string} message A refusal or a warning. */
export function sentence(message) {
  return capitalised(inWords(message)).replace(/\.?$/, ".");
}

/** @param {Bands["model"]["unit"]} unit */
export function perMinute(unit) {
  return `${unit === "mims" ? "MIMS" : (unit ?? "intensity")} a minute`;
}

/** @param {Position} position */
export function positionName(position) {
  return position === "both" ? "below and above" : position;
}

/**
 * Who an answer is for, from the covariates that the service says it used.
 * @param {Bands["covariates"]} covariates
 */
export function subject({ sex, age, weight_kg, bmi }) {
  const parts = [
    sex,
    age && `${number(age, 1)} years`,
    weight_kg && `${number(weight_kg, 1)} kg`,
    bmi && `BMI ${number(bmi, 1)}`,
  ];
  return parts.filter(Boolean).join(", ");
}
