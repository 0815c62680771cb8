// Uses the pages in a folder as a reader would. Run by tests/it/pictures.rs, which writes them.

import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const folder = process.argv[2];
const executablePath = process.env.PATH.split(delimiter).map((place) => join(place, "chromium")).find(existsSync);
const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] });
const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
const problems = [];
page.on("pageerror", (error) => problems.push(error.message));
page.on("console", (message) => problems.push(message.text()));
page.on("request", (request) => request.isNavigationRequest() || problems.push(`it loads ${request.url()}`));
const open = (name) => page.goto(pathToFileURL(join(folder, name)).href);
const texts = (selector) => page.locator(selector).allTextContents();

for (const name of readdirSync(folder).filter((name) => name.endsWith(".html"))) {
  await open(name);
  const strays = await page.evaluate(() => ({
    deadLinks: [...document.querySelectorAll("a")].filter((link) => !document.getElementById(decodeURIComponent(link.hash.slice(1)))).length,
    injected: document.querySelectorAll("img, b").length,
    overflows: document.documentElement.scrollWidth > innerWidth,
  }));
  assert.deepEqual(strays, { deadLinks: 0, injected: 0, overflows: false }, name);
}

await open("cycle.html");
const root = page.locator("main .step").first();
const [premise, conclusion] = await Promise.all([".premises", ".conclusion"].map((part) => root.locator(`> ${part}`).boundingBox()));
assert(premise.y + premise.height <= conclusion.y + 1, "premises are over their conclusion");
assert((await page.locator(".edges path").boundingBox()).height > 20, "the back edge is drawn");
await root.locator("> .conclusion").hover();
assert.match(await page.locator("#tip").innerText(), /beval\(s, b\) = true[^]*Einf_WhileLoop/);
await root.locator("> .rule").click();
assert.equal(await page.locator("main .conclusion:visible").count(), 1);
assert.equal(await page.locator(".edges").count(), 0);
await page.keyboard.press("Enter");
assert.equal(await page.locator("main .conclusion:visible").count(), 4);

await open("large.html");
assert((await page.locator("figure").count()) > 20);
await page.locator("main .name").first().hover();
assert.match(await page.locator("#tip").innerText(), / = .*while/);
await page.click("#fold");
assert.equal(await page.locator("main .conclusion:visible").count(), await page.locator("figure").count());

await open("trace.html");
for (const key of ["ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"]) await page.keyboard.press(key);
assert.equal(await page.locator("#status").innerText(), "Step 2 of 4, by trans_const");
assert.deepEqual([await texts("#code .current"), await texts("#stack li"), await texts("#state li")], [["add"], ["1", "4"], ["X = 4"]]);
const panes = await Promise.all(["#code", "#stack", "#state"].map((id) => page.locator(id).boundingBox()));
assert(panes[0].x < panes[1].x && panes[1].x < panes[2].x && panes[0].y === panes[2].y, "the panes are side by side");
await page.keyboard.press("End");
assert.deepEqual(await texts("#state .current"), ["X = 5"]);
assert.match(await page.title(), /^<img src=x><b>&amp;/);

await open("explain.html");
assert.deepEqual([await page.locator("circle").count(), await page.locator(".removed").count()], [4, 3]);

await browser.close();
assert.deepEqual(problems, []);
