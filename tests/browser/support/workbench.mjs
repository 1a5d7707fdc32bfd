// Drives the page as a user would, by the names that they see.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { after, test } from "node:test";
import { deflateSync } from "node:zlib";

import axe from "axe-core";
import { PNG } from "pngjs";

import { launch } from "./browser.mjs";
import { generatedBy } from "./command.mjs";
import { serve } from "./site.mjs";
import { unzip } from "./unzip.mjs";

export const needsData = { skip: !process.env.THRONG_DATA && "THRONG_DATA is not set" };
export const data = (name) => join(process.env.THRONG_DATA, name);

/** For a test that reads pixels. The others have fewer, which software draws sooner, and the same layout. */
export const ALL_PIXELS = { deviceScaleFactor: 1 };

export const linkTo = (site, recipe) => `${site.url}#recipe=${deflateSync(JSON.stringify(recipe)).toString("base64url")}`;

/** Only for a test that hangs. The longest takes minutes while other tests share the processor. */
const TEST_TIMEOUT = 900_000;

let browser;
after(() => browser?.close());

/**
 * A test on a fresh browser profile and server. It fails on anything in the console, unless
 * `noisy`, and on any request to another origin. `body` gets a function that opens the page: on a
 * link, on a first visit, or else with the empty recipe as the saved work, as the command has it.
 */
export function pageTest(name, options, body = options) {
  test(name, { timeout: options.timeout ?? TEST_TIMEOUT, skip: options.skip }, async (running) => {
    browser ??= await launch();
    const site = await serve();
    const [contexts, complaints] = [[], []];
    // A hook, since a test that times out never reaches its end, and its server would stay open.
    running.after(() => Promise.all(contexts.map((context) => context.close())).finally(site.close));
    const isOfSite = (url) => [site.url, site.movedTo ?? site.url].some((address) => new URL(url).origin === new URL(address).origin);
    const open = async ({ url = site.url, before, wait = true, isFirstVisit = url !== site.url, ...settings } = {}) => {
      // Chromium lets a click write to the clipboard, but its headless shell has to be told to.
      const defaults = { viewport: { width: 1440, height: 900 }, deviceScaleFactor: 0.25, reducedMotion: "reduce", serviceWorkers: "block", permissions: ["clipboard-write"] };
      const context = await browser.newContext({ ...defaults, ...settings });
      contexts.push(context);
      context.setDefaultTimeout(30_000);
      context.on("request", (request) => isOfSite(request.url()) || complaints.push(request.url()));
      const page = await context.newPage();
      page.on("console", (message) => options.noisy || isFromTestRig(message.text()) || complaints.push(message.text()));
      page.on("pageerror", (error) => options.noisy || complaints.push(error.message));
      if (!isFirstVisit) await page.addInitScript(startWithDefaults);
      if (before) await page.addInitScript(before);
      await page.goto(url);
      const bench = new Workbench(page);
      if (wait) await bench.done();
      return bench;
    };
    await body(open, site);
    assert.deepEqual([...complaints, ...site.missed], []);
  });
}

function startWithDefaults() {
  if (location.protocol === "http:") localStorage["throng.work"] ??= JSON.stringify({ version: 1, recipe: {}, files: {} });
}

/** Playwright says that it blocks service workers, and screenshots stall the software GPU. */
function isFromTestRig(text) {
  return /blocked by Playwright|GPU stall due to ReadPixels/.test(text);
}

/** Tries until `check` stops throwing. */
export async function eventually(check) {
  for (let tries = 1; ; tries++) {
    try {
      return await check();
    } catch (error) {
      if (tries === 200) throw error;
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  }
}

/** Waits until an element's text matches. */
export const shows = (locator, pattern) => eventually(async () => {
    assert.match(await locator.innerText({ timeout: 200 }), pattern);
    assert.ok(await locator.isVisible());
  });

/** The files that `throng generate` writes, by name. */
export const generate = (...flags) => generatedBy(process.env.THRONG, ...flags);

export function assertSameFiles(actual, expected) {
  assert.deepEqual(Object.keys(actual).sort(), Object.keys(expected).sort());
  for (const name of Object.keys(expected)) assert.ok(actual[name].equals(expected[name]), `${name} differs`);
}

/** A file to pick or drop, from text or from JSON. */
export function file(name, content) {
  return { name, mimeType: "text/plain", buffer: Buffer.from(typeof content === "string" ? content : JSON.stringify(content)) };
}

export class Workbench {
  constructor(page) {
    this.page = page;
    this.status = page.getByRole("status");
    this.graph = page.locator("#graph");
    this.steps = page.getByRole("region", { name: "Settings" });
    this.results = page.getByRole("region", { name: "Results" });
    this.legend = page.getByRole("group", { name: "Legend" });
    this.lesson = page.getByRole("region", { name: "Lesson" });
    this.experiment = page.getByRole("region", { name: "Experiment" });
    this.notices = page.getByRole("complementary", { name: "Notices" });
    this.card = page.getByRole("region", { name: "User card" });
  }

  /** Another tab of the same profile. */
  async newTab(url) {
    const bench = new Workbench(await this.page.context().newPage());
    await bench.page.goto(url);
    await bench.done();
    return bench;
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: typeof name === "string" });
  }

  press(name) {
    return this.button(name).click();
  }

  tab(name) {
    return this.page.getByRole("tab", { name, exact: true }).click();
  }

  field(label) {
    return this.page.getByLabel(label, { exact: true }).and(this.page.locator("input, select, textarea"));
  }

  /** One of the two sliders beside the graph, with its figure. */
  dial(name) {
    const group = this.page.getByRole("group", { name, exact: true });
    return { slider: group.getByRole("slider"), figure: group.locator(".reading") };
  }

  figure(name) {
    return this.results.getByRole("figure", { name, exact: true });
  }

  /** Shows the picture's further controls. */
  async more() {
    if ((await this.button("More about the picture").getAttribute("aria-expanded")) === "false") await this.press("More about the picture");
  }

  /** The graph as it is saved in SVG, read by the browser. */
  async drawing() {
    await this.more();
    await this.settled();
    return this.page.evaluate(readDrawing, (await this.download("Save as SVG")).toString());
  }

  async type(label, text) {
    await this.field(label).fill(String(text));
    await this.field(label).press("Enter");
  }

  choose(label, option) {
    return this.field(label).selectOption({ label: option });
  }

  /** Opens an attribute or a profile in its list. */
  unfold(name) {
    return this.steps.locator(".item .disclosure", { has: this.page.getByText(name, { exact: true }) }).click();
  }

  /** Waits for a state, and returns the status line. */
  async state(name) {
    await this.page.locator(`.status[data-state=${name}]`).waitFor();
    return this.status.innerText();
  }

  done() {
    return this.state("done");
  }

  /** Waits until the graph has come to rest. */
  async settled() {
    await eventually(async () => {
      for (let looks = 0; looks < 3; looks++) {
        await this.page.waitForTimeout(60);
        assert.equal(await this.graph.getAttribute("data-layout"), "settled");
      }
    });
  }

  /** Presses a key until something has the focus. */
  async tabTo(target, key = "Tab") {
    for (let presses = 0; presses < 80; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return;
      await this.page.keyboard.press(key);
    }
    assert.fail(`the keyboard does not reach ${target}`);
  }

  async preset(title) {
    await this.press("Gallery");
    await this.page.getByRole("dialog").getByRole("button", { name: title }).click();
  }

  async startLesson(title) {
    await this.press("Lessons");
    await this.page.getByRole("dialog").getByRole("button", { name: title }).click();
  }

  /** Pins the card of the user with this id. */
  async findUser(id) {
    await this.more();
    await this.type("Find a user", id);
    await this.card.getByRole("button", { name: "Only friends" }).waitFor();
  }

  /** Picks files with the header's button, or another. */
  async pick(files, label = "Open files") {
    await this.field(label).setInputFiles(files);
  }

  /** Accepts the review of columns as it is. */
  async acceptColumns() {
    await this.page.getByRole("dialog", { name: "Review the columns" }).getByRole("button", { name: /^(Learn \d|Make the look-alike)/ }).click();
  }

  async useRecipe(recipe) {
    await this.pick(file("recipe.json", recipe));
    await this.page.getByText("Opened recipe.json.").waitFor();
    return this.done();
  }

  async drop(paths) {
    const files = paths.map((path) => [basename(path), readFileSync(path).toString("base64")]);
    const dataTransfer = await this.page.evaluateHandle((files) => {
      const transfer = new DataTransfer();
      for (const [name, code] of files) transfer.items.add(new File([Uint8Array.from(atob(code), (c) => c.charCodeAt(0))], name));
      return transfer;
    }, files);
    await this.graph.dispatchEvent("drop", { dataTransfer });
  }

  async download(button) {
    // Chromium drops the eleventh download in a second without a word.
    await this.page.waitForTimeout(100);
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    return readFileSync(await download.path());
  }

  async downloadAll() {
    return unzip(await this.download("Download all"));
  }

  async recipe() {
    return JSON.parse((await this.downloadAll())["recipe.json"]);
  }

  /** The tab's work as it is saved, which needs no result. */
  saved() {
    return this.page.evaluate(() => JSON.parse(sessionStorage["throng.work"]));
  }

  /** The graph as it is on screen. */
  async picture() {
    assert.ok(await this.page.evaluate(() => devicePixelRatio >= 1), "open the page with ALL_PIXELS");
    await this.settled();
    return PNG.sync.read(await this.page.screenshot({ clip: await this.graph.boundingBox() }));
  }
}

/** Runs in the page. */
function readDrawing(text) {
  const svg = document.body.appendChild(new DOMParser().parseFromString(text, "image/svg+xml").documentElement);
  const all = (selector) => [...svg.querySelectorAll(selector)];
  const box = ({ x, y, width, height }) => ({ left: x, top: y, right: x + width, bottom: y + height });
  const drawing = {
    tags: [...new Set(all("*").map((node) => node.localName))].sort(),
    size: ["width", "height"].map((length) => Number(svg.querySelector("svg").getAttribute(length))),
    dots: all("#dots circle").map((dot) => ({ x: dot.cx.baseVal.value, y: dot.cy.baseVal.value, radius: dot.r.baseVal.value, colour: dot.getAttribute("fill") })),
    widths: all("#links path").map((link) => Number(link.getAttribute("stroke-width"))),
    highlighted: all("#highlighted circle").length,
    arrowheads: all("#arrowheads path").length,
    names: all("#names text").map((name) => ({ text: name.textContent, ...box(name.getBBox()) })),
    legend: all("#legend text").map((word) => word.textContent).join(" "),
  };
  svg.remove();
  return drawing;
}

/** What axe finds serious on a page. */
export async function seriousFaults(page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  return serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}

/** Whether all of an element is on the screen, with nothing over it. */
export function isInView(locator) {
  return locator.evaluate((element) => {
    const { left, top, right, bottom, width } = element.getBoundingClientRect();
    const isOnTop = (y) => element.contains(document.elementFromPoint((left + right) / 2, y));
    return width > 0 && left >= 0 && right <= innerWidth && [top + 2, bottom - 2].every(isOnTop);
  });
}

/** The pixels of a picture that have exactly a colour, as [x, y]. */
export function pixelsOf(picture, [red, green, blue]) {
  const found = [];
  for (let at = 0; at < picture.data.length; at += 4) {
    if (picture.data[at] === red && picture.data[at + 1] === green && picture.data[at + 2] === blue) {
      found.push([(at / 4) % picture.width, Math.floor(at / 4 / picture.width)]);
    }
  }
  return found;
}

/** The colours of the legend's entries, as [red, green, blue]. */
export async function legendColours(bench) {
  const colours = await bench.legend.locator(".swatch").evaluateAll((all) => all.map((one) => getComputedStyle(one).backgroundColor));
  return colours.map((colour) => colour.match(/\d+/g).map(Number));
}
