// A plot of quantile functions. It is drawn at its size on the page, so labels stay legible on a phone.

import { html, svg } from "./dom.js";
import { number, percent } from "./format.js";
import { intensityAxis, probabilityAxis, spacedTicks } from "./scale.js";

/** @import { Bands, Side } from "../api.d.ts" */

const MARGIN = { top: 26, right: 12, bottom: 42, left: 52 };

export class Plot {
  /**
   * @param {Bands} answer Gives the grid and the cut points.
   * @param {{ width: number, height: number, highest: number, label: string }} frame
   */
  constructor(answer, { width, height, highest, label }) {
    this.grid = answer.probabilities;
    this.across = probabilityAxis(this.grid);
    this.up = intensityAxis(highest, answer.cut_points?.sedentary_below);
    this.right = width - MARGIN.right;
    this.bottom = height - MARGIN.bottom;
    const viewBox = `0 0 ${width} ${height}`;
    this.element = svg("svg", { class: "plot", viewBox, role: "img", "aria-label": label });
  }

  /** @param {number} probability */
  #x(probability) {
    return MARGIN.left + (this.right - MARGIN.left) * this.across.share(probability);
  }

  /** @param {number} intensity */
  #y(intensity) {
    return this.bottom - (this.bottom - MARGIN.top) * this.up.share(intensity);
  }

  /** @param {number[]} curve */
  #points(curve) {
    return this.grid.map((probability, i) => `${this.#x(probability)},${this.#y(curve[i])}`);
  }

  /**
   * @param {string} kind
   * @param {string} d
   */
  #path(kind, d) {
    this.element.append(svg("path", { class: kind, d }));
  }

  /**
   * @param {string} text
   * @param {number} x
   * @param {number} y
   * @param {string} kind
   */
  #text(text, x, y, kind) {
    this.element.append(svg("text", { x, y, class: kind }, text));
  }

  /**
   * @param {string} acrossTitle
   * @param {string} upTitle
   */
  axes(acrossTitle, upTitle) {
    for (const tick of spacedTicks(this.across, 36 / (this.right - MARGIN.left))) {
      this.#path("grid", `M${this.#x(tick)},${MARGIN.top}V${this.bottom + 4}`);
      this.#text(percent(tick), this.#x(tick), this.bottom + 18, "middle");
    }
    for (const tick of spacedTicks(this.up, 14 / (this.bottom - MARGIN.top))) {
      this.#path(tick ? "grid" : "baseline", `M${MARGIN.left - 4},${this.#y(tick)}H${this.right}`);
      this.#text(number(tick, 3), MARGIN.left - 8, this.#y(tick) + 4, "end");
    }
    this.#text(acrossTitle, (MARGIN.left + this.right) / 2, this.bottom + 37, "middle");
    this.#text(upTitle, 0, 12, "start");
  }

  /**
   * @param {{ lower: number[], upper: number[] }} band
   * @param {string} kind
   */
  band({ lower, upper }, kind) {
    this.#path(kind, `M${[...this.#points(upper), ...this.#points(lower).reverse()].join(" ")}Z`);
  }

  /**
   * @param {number[]} curve
   * @param {string} kind
   */
  curve(curve, kind) {
    this.#path(kind, `M${this.#points(curve).join(" ")}`);
  }

  /**
   * A level line, labelled on the side that the label names.
   * @param {number} intensity
   * @param {string} label
   * @param {Side} side
   */
  cutPoint(intensity, label, side) {
    const y = this.#y(intensity);
    if (y < MARGIN.top) return;
    this.#path("cut-point", `M${MARGIN.left},${y}H${this.right}`);
    // Curves rise to the right, which leaves these two corners clear.
    if (side === "above") this.#text(label, MARGIN.left + 5, y - 5, "cut-label");
    else this.#text(label, this.right - 5, y + 13, "cut-label end");
  }

  /**
   * Triangles on the grid points of a stretch of the curve, pointing away from the band.
   * @param {number[]} curve
   * @param {{ side: Side, from: number, to: number }} stretch
   */
  departure(curve, { side, from, to }) {
    const points = this.#points(curve).filter((_, i) => from <= this.grid[i] && this.grid[i] <= to);
    this.#path(`departure ${side}`, points.map((point) => triangle(point, side)).join(""));
  }
}

/**
 * @param {string} point
 * @param {Side} side
 */
function triangle(point, side) {
  return side === "above" ? `M${point}m0,-6l-5,9h10z` : `M${point}m0,6l-5,-9h10z`;
}

const KEYS = {
  line: "M0,7H24",
  area: "M1,1H23V13H1Z",
  above: triangle("12,8", "above"),
  below: triangle("12,6", "below"),
};

/**
 * A legend's entry, styled by the same classes as the mark that it explains.
 * @param {keyof typeof KEYS} shape
 * @param {string} kind
 * @param {string} label
 */
export function key(shape, kind, label) {
  const mark = svg("path", { class: kind, d: KEYS[shape] });
  return html("li", {}, svg("svg", { width: 24, height: 14, "aria-hidden": "true" }, mark), label);
}

/**
 * The classes that shade a band or an interval.
 * @param {number} coverage
 */
export function shade(coverage) {
  return `band coverage-${Math.round(100 * coverage)}`;
}
