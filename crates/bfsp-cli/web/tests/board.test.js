// A planner's main paths, in a real browser.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { pathToFileURL } from "node:url";
import { Desk, drag, launch, pointAt, sees } from "./support.js";

const SHOP = "job,cut,weld,paint,due,Customer\nframe,5,3,4,12,Acme\ndoor,2,6,1,10,Bolt\npanel,1,2,3,8,Acme\n";

let browser, desk;
before(async () => (browser = await launch()));
after(() => browser.close());
beforeEach(async () => (desk = await Desk.open(browser)));
afterEach(() => desk.close());

const click = (page, name) => page.getByRole("button", { name, exact: true }).click();
const names = (page) => page.locator("#orders tbody td:nth-child(2)").allTextContents();
const value = (page, text) => sees(page, "#facts .objective b", new RegExp(`^${text}$`));

async function opened(contents = SHOP) {
  writeFileSync(desk.path("shop.csv"), contents);
  await desk.serve("shop.csv");
  const page = await desk.tab();
  await page.locator("#row-0").waitFor();
  return page;
}

async function sample(name) {
  await desk.serve();
  const page = await desk.tab();
  await page.getByRole("button", { name }).click();
  await page.locator("#row-0").waitFor();
  return page;
}

test("an order is moved in the chart, in the table and by keys, and the solver keeps to its pin", async () => {
  const page = await opened();
  await drag(page, await pointAt(page, /^panel on paintProcessing/), await pointAt(page, /^frame on paintProcessing/));
  await value(page, 13);
  await sees(page, "#facts .objective", "+9");
  await sees(page, "#status", "panel became late");
  await page.keyboard.press("Control+z");
  await value(page, 4);

  await page.locator("#row-2").dragTo(page.locator("#row-0"));
  await sees(page, "#status", "Move frame to position 1");
  await page.keyboard.press("Shift+ArrowDown");
  await page.keyboard.press("p");
  await sees(page, "#row-1", "pinned");
  await click(page, "Solve");
  await sees(page, "#facts", "optimal");
  assert.deepEqual(await names(page), ["panel", "frame", "door"]);
});

test("a late order shows its causes and its price, and the plan can be taken and compared", async () => {
  const page = await opened();
  // The order is selected before the server answers, and the answer must not hide it.
  const frame = await pointAt(page, /^frame on weldProcessing/);
  await page.route("**/act", (route) => page.mouse.click(...frame).then(() => route.continue()), { times: 1 });
  await click(page, "Keep to compare");
  await page.locator("#kept").waitFor();
  await sees(page, "#panel", "the jobs ahead");
  await click(page, "Take this plan");
  await sees(page, "#row-0", "frame");
  await click(page, "Changes");
  await sees(page, "#panel", "Against the kept plan");
  assert.ok(await page.locator("#kept canvas").first().isVisible());
  await click(page, "Go back to it");
  await value(page, 4);
});

test("a dropped file's fault is pointed at, and a role is corrected with a click", async () => {
  await desk.serve();
  const page = await desk.tab();
  await sees(page, "h1", "Drop your orders here");
  const drop = (text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "orders.csv"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  };
  await page.evaluate(drop, SHOP.replace("6,1", "six,1"));
  await sees(page, ".note.fault", 'Line 3, column C ("weld")');
  await sees(page, "tr.fault", "weld");
  await page.getByLabel("Role of weld").selectOption({ label: "leave out" });
  await click(page, "Show the plan");
  await pointAt(page, /^frame on paint/);
  await page.reload();
  await page.locator("summary", { hasText: "File" }).click();
  await click(page, "How the file was read");
  await sees(page, ".chips", "ignore columns: weld");
});

test("a day: a rush order, a new date, a breakdown, progress, what-if and the hand-over", async () => {
  const page = await sample("Sheet metal line");
  await click(page, "New order");
  await page.getByLabel("Name").fill("Rush");
  await page.getByLabel("Due", { exact: true }).fill("2026-04-30T12:00");
  await click(page, "Promise a date");
  await sees(page, "dialog", "Rush can be promised for");
  await click(page, "Add it at no other order's cost");
  await sees(page, "#panel h2", "Rush");
  await click(page, "Change…");
  await page.getByLabel("Due", { exact: true }).fill("2026-05-06T12:00");
  await click(page, "Apply");
  await sees(page, "#panel", "on time for 2026-05-06 12:00");

  await click(page, "Breakdown");
  const [x, y] = await pointAt(page, /on WeldProcessing: 2026-04-29 1/);
  await drag(page, [x, y], [x + 80, y]);
  await click(page, "Add it");
  await sees(page, "#status", "Add downtime on Weld");

  await click(page, "Record progress");
  await page.getByLabel("Now").fill("2026-04-29T06:10");
  await page.locator("dialog tbody tr").nth(1).getByLabel(/^Time left/).waitFor({ state: "hidden" });
  await page.getByLabel(/^Time left/).first().fill("90");
  await click(page, "Record and replan");
  await page.locator("dialog").waitFor({ state: "detached" });
  await page.getByLabel("Filter by status").fill("at Cut");
  await sees(page, "#count", "1 of 13");

  await page.getByLabel("Time limit").selectOption("2 s");
  await click(page, "Line");
  await click(page, "Rank the changes");
  await sees(page, "#gains", "10% faster");

  await page.locator("summary", { hasText: "Hand over" }).click();
  const [download] = await Promise.all([page.waitForEvent("download"), click(page, "Dispatch lists as CSV")]);
  assert.equal(download.suggestedFilename(), "line-dispatch.csv");
  assert.match(readFileSync(await download.path(), "utf8"), /Rush/);
  await page.locator("summary", { hasText: "Hand over" }).click();
  const [lists] = await Promise.all([page.waitForEvent("popup"), click(page, "Print the dispatch lists")]);
  await sees(lists, "#dispatch", "Rush");
});

test("the table is searched, filtered by any column and sorted", async () => {
  const page = await opened();
  await page.getByLabel("Search the orders").fill("acme");
  assert.deepEqual(await names(page), ["panel", "frame"]);
  await page.getByLabel("Filter by lateness").fill("> 0");
  assert.deepEqual(await names(page), ["frame"]);
  await page.getByLabel("Filter by lateness").fill("");
  await click(page, "order");
  assert.deepEqual(await names(page), ["frame", "panel"]);
});

test("work shows in a second tab, and outlasts a reload and a killed server", async () => {
  const page = await opened();
  const other = await desk.tab();
  await page.locator("#row-0").dragTo(page.locator("#row-2"));
  await value(other, 13);
  await page.reload();
  await value(page, 13);
  await desk.stop();
  await sees(page, "#trouble", "has stopped");
  await desk.serve();
  const again = await desk.tab();
  await value(again, 13);
  await click(again, "Undo");
  await value(again, 4);
});

test("a solve is watched and stopped", async () => {
  await desk.serve("n80m10r1-s3");
  const page = await desk.tab();
  await page.getByLabel("Time limit").selectOption("10 min");
  await click(page, "Solve");
  await sees(page, "#status", /best \d+, lower bound \d+, gap/);
  await click(page, "Stop");
  await sees(page, "#status b", /^Solve$/);
});

test("names stay text, on the board and in the report", async () => {
  const name = "</script><img src=x>";
  const page = await opened(SHOP.replace("panel", name));
  await page.locator("#row-0").click();
  await sees(page, "#panel h2", name);
  assert.equal(await page.locator("main img").count(), 0);

  desk.run("solve", "shop.csv", "--output", "plan.html");
  const report = await desk.tab(pathToFileURL(desk.path("plan.html")).href);
  await pointAt(report, /^<\/script><img src=x> on cutProcessing: 0 to 1 /);
  assert.equal(await report.locator("img").count(), 0);
});

test("the report draws a real line read-only, and zooms to a job", async () => {
  desk.run("sample", "bakery.xlsx", "--bakery");
  desk.run("evaluate", "bakery.xlsx", "--output", "plan.html");
  const page = await desk.tab(pathToFileURL(desk.path("plan.html")).href);
  await page.locator(".chart").scrollIntoViewIfNeeded();
  await pointAt(page, /^Pumpernickel on BakeProcessing, unattended/);
  await pointAt(page, /^No machine works2026-05-04 12:00 to 2026-05-05 04:00/);
  await page.locator("#jobs tbody tr").last().click();
  assert.ok((await page.locator(".scroller").evaluate((it) => it.scrollLeft)) > 0);
});
