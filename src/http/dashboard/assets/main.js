// Keeps the results in step with the form. What is shown always answers what the form now says.

import * as api from "./api.js";
import { listModels, showCard } from "./card.js";
import { showChart } from "./chart.js";
import { byId } from "./dom.js";
import { showErrors } from "./errors.js";
import {
  clearRecordingFields,
  form,
  readQuestion,
  readRecordingFields,
  setValues,
} from "./form.js";
import { showRecording, watchFiles } from "./recording.js";
import { showSummaries } from "./summaries.js";
import { showTrend } from "./trend.js";
import { showVerdict } from "./verdict.js";
import { showWear } from "./wear.js";

/** @import { Answer, Question } from "../api.d.ts" */
/** @typedef {{ answer?: Answer, refusal?: api.Refusal }} Outcome */

/** Long enough that "45" is not first refused as an age of 4. */
const TYPING_PAUSE_MS = 350;
const EXAMPLE_PATIENT = { sex: "female", age: "45", weight: "70", weight_unit: "kg", height: "" };
const UNCHECKED =
  "sex, age and weight were filled in by this page: check that they are the patient's";

const latest = new api.Latest();
/** @type {import("./recording.js").Recording | undefined} */
let recording;
/** Whether the user has touched sex, age or weight since the page last set them. */
let personEntered = false;

/**
 * Withdraws what is on show at once, and asks again after `pause` milliseconds.
 * @param {number} [pause]
 */
async function refresh(pause = 0) {
  const signal = withdraw();
  await new Promise((resolve) => setTimeout(resolve, pause));
  if (signal.aborted) return;
  const { question, errors } = readQuestion();
  const outcome = errors.length
    ? { refusal: new api.Refusal(errors) }
    : await ask(question, signal);
  if (!signal.aborted) show(question, outcome);
}

/** Hides the verdict, which the styles do for a busy answer, and cancels any request under way. */
function withdraw() {
  byId("answer").ariaBusy = "true";
  return latest.begin();
}

/**
 * The assessment, or else the bands alone: a refused recording need not hide them.
 * @param {Question} question
 * @param {AbortSignal} signal
 * @returns {Promise<Outcome>}
 */
async function ask(question, signal) {
  const assessed = recording && (await api.settle(assess(question, recording.file, signal)));
  if (assessed?.answer) return assessed;
  const { answer, refusal } = await api.settle(api.bands(question, signal));
  if (!refusal || !assessed?.refusal) return { answer, refusal: refusal ?? assessed?.refusal };
  // Both name the patient's bad fields, and each is shown once.
  const errors = [...assessed.refusal.errors, ...refusal.errors];
  const byField = new Map(errors.map((error) => [error.pointer, error]));
  return { refusal: new api.Refusal([...byField.values()], refusal.passing) };
}

/**
 * @param {Question} question
 * @param {File} file
 * @param {AbortSignal} signal
 */
async function assess(question, file, signal) {
  const fields = readRecordingFields();
  if (fields.placement) return api.assessment({ ...question, ...fields }, file, signal);
  const detail = "say where the device was worn: hip and wrist readings are not comparable";
  throw new api.Refusal([{ pointer: "/placement", detail }]);
}

/**
 * @param {Question} question
 * @param {Outcome} outcome
 */
function show({ sex, model, confidence }, { answer, refusal }) {
  showErrors(refusal, answer ? "The recording has not been assessed" : "No bands to show");
  byId("answer").hidden = !answer;
  if (answer) {
    const unchecked = answer.patient && !recording?.synthetic && !personEntered;
    showVerdict(answer, recording, unchecked ? [UNCHECKED] : []);
    showChart(answer);
    showSummaries(answer);
    showWear(answer);
  }
  byId("answer").ariaBusy = "false";
  const canVaryBmi = answer && (!model || answer.covariates.bmi);
  showTrend(canVaryBmi ? { sex, model, confidence } : undefined);
  showCard(answer?.model);
}

/** @param {typeof recording} next */
function setRecording(next) {
  if (recording) clearRecordingFields();
  recording = next;
  showRecording(recording);
}

async function loadExample() {
  const signal = withdraw();
  const { answer: file, refusal } = await api.settle(api.exampleRecording());
  if (signal.aborted) return;
  if (!file) return show(readQuestion().question, { refusal });
  setRecording({ file, synthetic: true });
  clearRecordingFields();
  setValues({ ...EXAMPLE_PATIENT, placement: "hip", model: "" });
  personEntered = false;
  refresh();
}

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", (event) => {
  if (event.target !== byId("file")) refresh(event instanceof InputEvent ? TYPING_PAUSE_MS : 0);
});
byId("person").addEventListener("input", () => (personEntered = true));
byId("example").addEventListener("click", loadExample);
byId("retry").addEventListener("click", () => refresh());
byId("print").addEventListener("click", () => window.print());
watchFiles(
  (file) => {
    setRecording(file && { file, synthetic: false });
    refresh();
  },
  (detail) => {
    withdraw();
    setRecording(undefined);
    show(readQuestion().question, { refusal: new api.Refusal([{ pointer: "/file", detail }]) });
  },
);

listModels();
refresh();
