// The page as a whole: keyboard, screen readers, phones, paper and its security policy.

import assert from "node:assert/strict";
import axe from "axe-core";
import { scenario } from "./support/dashboard.js";
import { recording } from "./support/recordings.js";

const PHONE = { viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true };

/** The fullest page: a long name, a curve far outside the bands, and four warnings. */
async function assessWithEverythingOnShow(dashboard) {
  const counts = (minute) => (minute === 600 ? "" : 1400 + (minute % 200));
  await dashboard.type("Weight", "150");
  await dashboard.assess(
    recording({ name: `${"long_name_".repeat(9)}.csv`, hours: [0, 24], counts }),
  );
  assert.equal(await dashboard.page.locator("#warnings li").count(), 4);
  for (const summary of await dashboard.page.locator("summary").all()) await summary.click();
  await dashboard.text("#trend figure");
  await dashboard.text("#card table");
}

async function assertOnePage(page) {
  for (const format of ["A4", "Letter"]) {
    const pdf = await page.pdf({ format });
    assert.equal(pdf.toString("latin1").match(/\/Type \/Page\b/g).length, 1, format);
  }
}

scenario("the keyboard alone gets from an empty page to a verdict", async (dashboard) => {
  const { page } = dashboard;
  const tabTo = async (selector) => {
    for (let presses = 0; presses < 30; presses++) {
      await page.keyboard.press("Tab");
      if (await page.locator(`${selector}:focus`).count()) return;
    }
    assert.fail(`Tab does not reach ${selector}`);
  };
  const chooser = page.waitForEvent("filechooser");
  await tabTo("[name=sex]");
  await page.keyboard.press("ArrowRight");
  await tabTo("#age");
  await page.keyboard.type("63");
  await tabTo("#file");
  await page.keyboard.press("Space");
  await (await chooser).setFiles(recording());
  await tabTo("[name=placement]");
  await page.keyboard.press("Space");
  await dashboard.text(".headline");
  assert.equal(await dashboard.text("#subject"), "Male, 63 years, 70 kg");
});

scenario("axe finds no barrier to accessibility", async (dashboard) => {
  await assessWithEverythingOnShow(dashboard);
  await dashboard.page.evaluate(axe.source);
  const { violations } = await dashboard.page.evaluate(() => window.axe.run({ preload: false }));
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ target }) => `${id}: ${target}`),
  );
  assert.deepEqual(found, []);
});

scenario(
  "nothing runs off the side of a small phone",
  async (dashboard) => {
    await assessWithEverythingOnShow(dashboard);
    const width = await dashboard.page.evaluate(() => document.documentElement.scrollWidth);
    assert.equal(width, PHONE.viewport.width);
    assert.ok((await dashboard.page.locator("#chart .plot").boundingBox()).width > 250);
  },
  PHONE,
);

scenario("an assessment prints on one page, of A4 or Letter", async (dashboard) => {
  const { page } = dashboard;
  await assessWithEverythingOnShow(dashboard);
  await page.emulateMedia({ media: "print" });
  for (const part of [".headline", "#printed-chart .patient", "#summaries", "#wear", "#card"]) {
    assert.ok(await dashboard.shows(part), part);
  }
  assert.equal(await dashboard.shows("form"), false);
  await assertOnePage(page);

  // With fewer warnings the chart is taller, and this curve is on both sides of the band.
  await page.emulateMedia({ media: "screen" });
  await dashboard.type("Weight", "70");
  await dashboard.assess(recording({ hours: [0, 24], counts: (minute) => 1400 + (minute % 200) }));
  assert.equal(await page.locator("#warnings li").count(), 2);
  assert.match(await dashboard.text(".headline"), /partly below and partly above/);
  await page.emulateMedia({ media: "print" });
  await assertOnePage(page);
});

scenario("the policy allows nothing inline and nothing from another origin", async ({ page }) => {
  const response = await page.request.get(page.url());
  const directives = response.headers()["content-security-policy"].split("; ");
  assert.ok(directives.includes("default-src 'none'"));
  const sources = directives.flatMap((directive) => directive.split(" ").slice(1));
  assert.deepEqual(new Set(sources), new Set(["'none'", "'self'", "'script'"]));
});
