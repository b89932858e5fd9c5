// Starts the program and a browser. BFSP_CLI names the program, and CHROMIUM a browser that is not on the PATH.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const PROGRAM = resolve(process.env.BFSP_CLI ?? fileURLToPath(new URL("../../../../target/debug/bfsp-cli", import.meta.url)));
const QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

export function launch() {
  const found = process.env.PATH.split(delimiter).flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? found.find(existsSync);
  assert.ok(executablePath, "install Chromium, or name it in CHROMIUM");
  return chromium.launch({ executablePath, args: QUIET });
}

/** A folder with its own boards and tabs. Closing it fails if a page had an error, such as a breach of its policy. */
export class Desk {
  folder = mkdtempSync(join(tmpdir(), "bfsp-"));
  errors = [];

  static async open(browser) {
    return Object.assign(new Desk(), { context: await browser.newContext({ viewport: { width: 1280, height: 720 } }) });
  }

  path(name) {
    return join(this.folder, name);
  }

  run(...words) {
    return execFileSync(PROGRAM, words, { cwd: this.folder, encoding: "utf8", stdio: "pipe" });
  }

  async serve(...words) {
    this.server = spawn(PROGRAM, ["board", "--no-open", "--data", "boards", ...words], { cwd: this.folder, stdio: ["ignore", "pipe", "ignore"] });
    [this.address] = await once(createInterface(this.server.stdout), "line");
  }

  async tab(address = this.address) {
    const page = await this.context.newPage();
    page.setDefaultTimeout(20_000);
    page.on("pageerror", (error) => this.errors.push(error));
    page.on("console", (message) => /Content Security Policy/.test(message.text()) && this.errors.push(message.text()));
    await page.goto(address);
    return page;
  }

  async stop(signal = "SIGKILL") {
    if (this.server?.kill(signal)) await once(this.server, "exit");
  }

  async close() {
    await this.context.close();
    await this.stop();
    rmSync(this.folder, { recursive: true });
    assert.deepEqual(this.errors, []);
  }
}

/** Waits until a part of the page holds a text. */
export const sees = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor();

/** A point in the chart whose tooltip matches, found as a planner would: by moving along the rows. */
export async function pointAt(page, pattern) {
  const point = await page.locator("canvas").first().evaluate((canvas, source) => {
    const [{ left, top, width, height }, tooltip] = [canvas.getBoundingClientRect(), canvas.closest(".chart").querySelector(".tooltip")];
    for (let clientY = top + 40; clientY < top + height; clientY += 8) {
      const hits = [];
      for (let clientX = left + 130; clientX < left + width; clientX += 4) {
        canvas.dispatchEvent(new PointerEvent("pointermove", { clientX, clientY }));
        if (!tooltip.hidden && new RegExp(source).test(tooltip.textContent)) hits.push(clientX);
      }
      if (hits.length) return [hits[hits.length >> 1], clientY];
    }
  }, pattern.source);
  assert.ok(point, `nothing in the chart is ${pattern}`);
  return point;
}

export async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
}
