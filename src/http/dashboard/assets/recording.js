// The chosen device file: picked, dropped anywhere on the page, or the synthetic example.

import { byId, fill } from "./dom.js";

/** @typedef {{ file: File, synthetic: boolean }} Recording */

const picker = byId("file", HTMLInputElement);

/**
 * @param {(file: File | undefined) => void} choose Called with undefined when the file is removed.
 * @param {(detail: string) => void} refuse
 */
export function watchFiles(choose, refuse) {
  picker.addEventListener("change", () => {
    const file = picker.files?.[0];
    // Emptied, so that picking the same file again, once corrected, counts as a change.
    picker.value = "";
    if (file) choose(file);
  });
  byId("remove").addEventListener("click", () => {
    choose(undefined);
    picker.focus();
  });

  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    highlight(true);
  });
  document.addEventListener("dragleave", () => highlight(false));
  document.addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    highlight(false);
    if (files.length === 1) choose(files[0]);
    else refuse(`${files.length} files were dropped; drop one recording at a time`);
  });
}

/** @param {boolean} on */
function highlight(on) {
  byId("drop").classList.toggle("ready", on);
}

/** @param {Recording | undefined} recording */
export function showRecording(recording) {
  byId("chosen").hidden = !recording;
  fill(byId("file-name"), recording?.file.name);
}
