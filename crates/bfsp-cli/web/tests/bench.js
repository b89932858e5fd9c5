// Times the board as a planner meets it: BFSP_CLI=../../../target/release/bfsp-cli npm run bench

import { writeFileSync } from "node:fs";
import { Desk, launch, pointAt } from "./support.js";

const DROPS = 20;

const summary = (times) => {
  const sorted = times.toSorted((one, other) => one - other);
  return `median ${sorted[sorted.length >> 1].toFixed(0)} ms, longest ${sorted.at(-1).toFixed(0)} ms`;
};

/** From the next event of a type until the frame after the page has shown another step. */
const untilShown = (page, type, text) => {
  return page.evaluateHandle(([type, text]) => {
    const time = new Promise((done) => {
      addEventListener(type, ({ timeStamp }) => {
        const watcher = new MutationObserver(() => {
          if (!document.getElementById("status").textContent.includes(text)) return;
          watcher.disconnect();
          requestAnimationFrame(() => setTimeout(() => done(performance.now() - timeStamp)));
        });
        watcher.observe(document.getElementById("status"), { childList: true });
      }, { once: true, capture: true });
    });
    return { time };
  }, [type, text]);
};

/** The intervals between frames while an element scrolls. */
const frames = (page, selector, [left, top]) => {
  return page.locator(selector).first().evaluate(async (element, step) => {
    const times = [];
    for (let frame = 0; frame <= 180; frame++) {
      times.push(await new Promise(requestAnimationFrame));
      element.scrollBy(...step);
    }
    return times.slice(1).map((time, index) => time - times[index]);
  }, [left, top]);
};

/** A generated shop in minutes, with families, changeovers, buffers and shifts. */
function realLine(desk, jobs) {
  desk.run("convert", `n${jobs}m10r901-s2`, "--unit", "minutes", "--start", "2026-03-02T06:00", "--buffers", "1", "--output", "plain.json");
  const shop = JSON.parse(desk.run("convert", "plain.json", "--to", "json", "--output", "-"));
  const families = ["red", "green", "blue", "white"];
  shop.jobs.forEach((job, index) => Object.assign(job, { family: families[index % 4], due: Math.round(job.due * 1.3) }));
  shop.changeovers = families.flatMap((from) => families.filter((to) => to !== from).map((to) => ({ machine: "M3", from, to, time: 20 })));
  shop.shifts = [{ days: "Mon-Fri", from: "06:00", to: "22:00" }];
  writeFileSync(desk.path("line.json"), JSON.stringify(shop));
  desk.run("convert", "line.json", "--output", "line.xlsx");
  return desk.path("line.xlsx");
}

const browser = await launch();
for (const jobs of [12, 200, 500, 2000]) {
  const desk = await Desk.open(browser);
  const file = realLine(desk, jobs);
  await desk.serve();
  const page = await desk.tab();
  await page.locator("#choose-file").waitFor();
  const opening = await untilShown(page, "change", "Open");
  await page.locator("#picker").setInputFiles(file);
  console.log(`${jobs} orders on 10 machines\n  first plan: ${(await opening.evaluate((it) => it.time)).toFixed(0)} ms`);
  if (process.env.PICTURES) await page.screenshot({ path: `${process.env.PICTURES}/${jobs}.png` });

  const drops = [];
  for (let round = 0; round < DROPS; round++) {
    const [x, y] = await pointAt(page, / on M1Processing/);
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + (round % 2 ? 200 : -200), y, { steps: 3 });
    const drop = await untilShown(page, "pointerup", "Move");
    await page.mouse.up();
    drops.push(await drop.evaluate((it) => it.time));
    await page.keyboard.press("Escape");
  }
  console.log(`  drop: ${summary(drops)}`);
  console.log(`  a frame as the chart scrolls: ${summary(await frames(page, ".scroller", [60, 0]))}`);
  console.log(`  a frame as the table scrolls: ${summary(await frames(page, "#orders", [0, 60]))}`);
  await desk.close();
}
await browser.close();
