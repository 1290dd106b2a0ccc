// Remakes the two pictures beside this file, from the bundled model and the synthetic example week.
// Usage: node docs/images/remake.js BINARY

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { launch } from "../../tests/browser/support/chromium.js";
import { startService } from "../../tests/browser/support/service.js";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

function drawChart(binary, path) {
  const week = beside("../../examples/synthetic-week.csv");
  const patient = "--placement hip --sex female --age 45 --weight-kg 70".split(" ");
  execFileSync(binary, ["assess", week, ...patient, "--chart", path]);
  writeFileSync(path, readFileSync(path, "utf8").replace(">Patient<", ">Synthetic patient<"));
}

async function photographDashboard(origin, path) {
  const browser = await launch();
  const width = 1280;
  const page = await browser.newPage({ viewport: { width, height: 1200 }, deviceScaleFactor: 1.5 });
  await page.goto(origin);
  await page.getByRole("button", { name: "synthetic example" }).click();
  await page.locator(".headline").waitFor();
  await page.mouse.move(0, 0);
  const { y: height } = await page.locator("#wear").boundingBox();
  await page.screenshot({ path, clip: { x: 0, y: 0, width, height }, animations: "disabled" });
  await browser.close();
}

const binary = process.argv[2];
if (!binary) throw new Error("usage: node docs/images/remake.js BINARY");
drawChart(binary, beside("chart.svg"));
const service = await startService(binary);
await photographDashboard(service.origin, beside("dashboard.png")).finally(service.stop);
