// A device file, from upload to verdict.

import assert from "node:assert/strict";
import { scenario } from "./support/dashboard.js";
import { MOTIONLESS, recording } from "./support/recordings.js";

scenario("an uploaded week gets the service's verdict, word for word", async (dashboard) => {
  const file = recording({ counts: MOTIONLESS });
  await dashboard.choose("Male");
  await dashboard.type("Age", "31");
  await dashboard.type("Weight", "82");
  await dashboard.assess(file);

  const multipart = { sex: "male", age: 31, weight_kg: 82, placement: "hip", file };
  const { text } = await dashboard.ask("assessments", { method: "POST", multipart });
  const sentences = await dashboard.page.locator(".headline, #findings li").allInnerTexts();
  assert.equal(sentences.join(" "), text);
  assert.deepEqual(await dashboard.page.locator(".positions li").allInnerTexts(), [
    "Below the 50% band",
    "Below the 90% band",
    "Below the 95% band",
  ]);
  assert.ok(await dashboard.shows("#chart .patient"));
  assert.ok(await dashboard.shows("#chart .departure.below"));
  assert.equal(await dashboard.shows("#chart .departure.above"), false);
  assert.match(await dashboard.text("#wear"), /7 of 7 days count/);
});

scenario("a dropped file is assessed once the placement is given", async (dashboard) => {
  await dashboard.drop(recording());
  assert.match(await dashboard.text("#placement-error"), /where the device was worn/);
  assert.equal(await dashboard.shows(".headline"), false);

  await dashboard.choose("Hip");
  assert.ok(await dashboard.shows(".headline"));
  assert.equal(await dashboard.text("#source"), "week.csv");
});

scenario("a verdict on the page's own sex, age and weight says so", async (dashboard) => {
  await dashboard.assess(recording());
  assert.match(await dashboard.text("#warnings"), /check that they are the patient's/);
  await dashboard.type("Age", "46");
  assert.doesNotMatch(await dashboard.page.locator("#warnings").textContent(), /check that they/);
});

scenario("wear through the night is warned of, until awake hours are given", async (dashboard) => {
  await dashboard.assess(recording({ hours: [0, 24] }));
  assert.match(await dashboard.text("#warnings"), /through the night/);
  await dashboard.page.getByText("How to read the file").click();
  await dashboard.type("Awake hours", "07:00-23:00");
  assert.doesNotMatch(await dashboard.text("#warnings"), /through the night/);
  assert.match(await dashboard.text("#wear"), /16 h of wear/);
});

scenario("the example patient is labelled synthetic, and can be removed", async (dashboard) => {
  await dashboard.press("synthetic example");
  assert.match(await dashboard.text("#source"), /Synthetic example, not a real person/);
  assert.ok(await dashboard.shows(".headline"));

  await dashboard.press("Remove");
  for (const finding of [".headline", "#chart .patient", "#wear", "#source .tag"]) {
    assert.equal(await dashboard.shows(finding), false, finding);
  }
});

scenario("a verdict is withdrawn as soon as the form changes", async (dashboard) => {
  const { page } = dashboard;
  await dashboard.assess(recording());
  await page.route("**/v1/assessments", () => {});
  await page.getByRole("textbox", { name: "Age" }).fill("79");
  for (const finding of [".headline", "#chart .patient", "[data-summary] .figure"]) {
    assert.equal(await dashboard.shows(finding), false, finding);
  }
});

scenario("markup in a file's name stays text, and the name is not sent", async (dashboard) => {
  const { page } = dashboard;
  const name = `<img src=x onerror=alert(1)><b>"Doe" & co.csv`;
  await page.evaluate(() => {
    const send = window.fetch;
    window.fetch = (path, init) => {
      window.sentName ??= init?.body?.get?.("file").name;
      return send(path, init);
    };
  });
  await dashboard.assess(recording({ name }));
  assert.equal(await dashboard.text("#file-name"), name);
  assert.equal(await dashboard.text("#source"), name);
  assert.equal(await page.locator("main img, main b").count(), 0);
  assert.equal(await page.evaluate(() => window.sentName), "recording");
});
