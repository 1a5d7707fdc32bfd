// Each claim of the lessons on measures and contagion, against the figures that the page shows.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { ROOT } from "./support/site.mjs";
import { eventually, isInView, pageTest, shows } from "./support/workbench.mjs";

/** The numbers that a pattern captures in an element's text. */
async function figures(locator, pattern) {
  await shows(locator, pattern);
  return pattern.exec(await locator.innerText()).slice(1).map((text) => Number(text.replaceAll(",", "")));
}

const said = (bench, pattern) => figures(bench.lesson, pattern);
/** A phone has no room for this line during a lesson, so its text is read although it is hidden. */
const left = (bench, pattern) => eventually(async () => assert.match(await bench.page.locator(".explored").textContent(), pattern));
const reached = (bench) => bench.page.locator(".reading").first();
const near = (a, b, gap) => assert.ok(Math.abs(a - b) <= gap, `${a} is not near ${b}`);

/** Nothing gives the outcome of a contagion away. */
async function isUndecided(bench) {
  await shows(reached(bench), /^Reached –\s*$/);
  assert.equal(await bench.page.locator(".of-days .range").getAttribute("d"), null);
  assert.doesNotMatch(await bench.page.locator(".results").textContent(), /It reached|Reached so far/);
}

/** The share in the text is the one beside the slider. */
async function shareReached(bench, pattern) {
  const [share] = await said(bench, pattern);
  await eventually(async () => near((await figures(reached(bench), /([\d.]+)%(?: \(.*)?$/))[0], share, 0.55));
  return share;
}

/** For each step: a check of its question, and then one of its reveal. `kept` carries figures on. */
const LESSONS = {
  "who-matters": [
    [(bench) => shows(bench.lesson, /club of 34 members/), (bench) => shows(bench.lesson, /It is #34, with 17 friends/)],
    [
      null,
      async (bench) => {
        await shows(bench.lesson, /Through #1, who is on about 231 shortest paths/);
        await eventually(async () => assert.match(await bench.graph.getAttribute("aria-label"), /Largest dots: #1, #34,/));
      },
    ],
    [
      (bench) => shows(bench.lesson, /Here are 500 users/),
      async (bench) => {
        const [largest] = await said(bench, /Nearly all: the largest piece still has (\d+)/);
        assert.ok(largest > 0.9 * 400);
        await left(bench, new RegExp(`100 users at random. Left: 400 users.* has ${largest} users`));
      },
    ],
    [
      null,
      async (bench) => {
        const [pieces, largest] = await said(bench, /Hardly any. .* into (\d+) pieces, and the largest has (\d+)/);
        assert.ok(largest < 0.1 * 400);
        await left(bench, new RegExp(`Left: 400 users.* in ${pieces} pieces; the largest has ${largest} users`));
      },
    ],
  ],
  "weak-ties": [
    [
      async (bench, kept) => ([kept.between] = await said(bench, /([\d.]+)% of the links join/)),
      async (bench, kept) => {
        const [count, weak, others] = await said(bench, /the (\d+) weak ties, and ([\d.]+)% .* links, ([\d.]+)% do/);
        assert.ok(weak > 3 * kept.between && others < kept.between);
        await left(bench, new RegExp(` ${(kept.weak = count)} links`));
      },
    ],
    [
      async (bench, kept) => ([kept.path] = await said(bench, /are ([\d.]+) links apart/)),
      async (bench, kept) => {
        const [cut, path] = await said(bench, /With (\d+) links cut, all 400 users .* are ([\d.]+) links apart/);
        near(cut, kept.weak, 0.1 * kept.weak);
        near(path, kept.path, 0.05);
        await left(bench, /in 1 piece\./);
      },
    ],
    [
      null,
      async (bench, kept) => {
        const [cut, connected, path] = await said(bench, /With (\d+) links cut, only (\d+) users .* are ([\d.]+) links apart/);
        assert.ok(cut === kept.weak && connected < 395 && path > kept.path + 0.15);
        await left(bench, new RegExp(`the largest has ${connected} users`));
      },
    ],
  ],
  "early-warning": [
    [
      null,
      async (bench) => {
        const [friends, , ours, theirs] = await said(bench, /friends: ([\d.]+)% .* against ([\d.]+)% .* has ([\d.]+) friends .* has (\d+)/);
        assert.ok(friends > 10 + (await shareReached(bench, /against ([\d.]+)%/)) && theirs > 1.5 * ours);
      },
    ],
    [
      null,
      async (bench) => {
        const [friends, random] = await said(bench, /ill on day (\d+) on average, .* on day (\d+)/);
        assert.ok(friends <= random - 2);
      },
    ],
    [null, async (bench) => near(...(await said(bench, /No\. .* on day (\d+), .* on day (\d+)/)), 1)],
  ],
  "whom-to-vaccinate": [
    [
      async (bench) => {
        await shows(bench.legend, /Infectious\s*\(10\)/);
        await shows(bench.page.getByRole("group", { name: "Chance of passing it on" }), /3% a day/);
        await isUndecided(bench);
      },
      async (bench, kept) => {
        const [least, most] = await said(bench, /20 runs go from ([\d.]+)% to ([\d.]+)%/);
        kept.unprotected = await shareReached(bench, /More than half: ([\d.]+)%/);
        assert.ok(kept.unprotected > 50 && most > least + 3);
      },
    ],
    [
      null,
      async (bench, kept) => {
        kept.random = await shareReached(bench, /still reaches ([\d.]+)%/);
        assert.ok(kept.random > 25 && kept.random < kept.unprotected - 15);
        await shows(bench.legend, /Protected\s*\(200\)/);
      },
    ],
    [null, async (bench) => assert.ok((await shareReached(bench, /Under a tenth: ([\d.]+)%/)) < 10)],
    [
      async (bench, kept) => assert.equal(await shareReached(bench, /leave ([\d.]+)% ill/), kept.random),
      async (bench, kept) => assert.ok((await shareReached(bench, /Better: it reaches ([\d.]+)%/)) < kept.random - 10),
    ],
  ],
  "closing-schools": [
    [
      async (bench, kept) => {
        await left(bench, /Shown: links of the kind classmate or teacher/);
        kept.atSchool = Number(/and ([\d,]+) links/.exec(await bench.page.locator(".explored").textContent())[1].replace(",", ""));
      },
      async (bench, kept) => near(kept.atSchool / (await said(bench, /About a sixth\. Here are all ([\d,]+) links/))[0], 1 / 6, 0.025),
    ],
    [isUndecided, async (bench, kept) => assert.ok((kept.open = await shareReached(bench, /or more: ([\d.]+)%/)) >= 75)],
    [null, async (bench, kept) => near(kept.open - (await shareReached(bench, /Nearly as much: ([\d.]+)%/)), 4, 3.5)],
    [
      async (bench, kept) => ([kept.apart] = await said(bench, /It then reaches ([\d.]+)%/)),
      async (bench, kept) => assert.ok((await shareReached(bench, /Far less: ([\d.]+)%/)) < kept.apart / 2),
    ],
  ],
  "complex-contagion": [
    [
      (bench) => shows(bench.legend, /Adopted\s*\(3\)/).then(() => isUndecided(bench)),
      async (bench, kept) => ([kept.days] = await said(bench, /reaches 100% .* takes (\d+) days/)),
    ],
    [null, async (bench, kept) => assert.ok((await said(bench, /reaches 100% in (\d+) days/))[0] < kept.days / 5)],
    [
      (bench) => shows(bench.page.getByRole("group", { name: "Threshold" }), /2 friends/).then(() => isUndecided(bench)),
      async (bench) => assert.equal(await shareReached(bench, /It reaches ([\d.]+)% in \d+ days/), 100),
    ],
    [null, async (bench) => assert.ok((await shareReached(bench, /dies out at ([\d.]+)%/)) < 5)],
  ],
};

const PHONE = { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true };

for (const [name, steps] of Object.entries(LESSONS)) {
  pageTest(`the lesson ${name} asks for guesses on a phone, and its figures bear out its words`, async (open, site) => {
    const [bench, kept] = [await open({ ...PHONE, url: `${site.url}#lesson=${name}` }), {}];
    for (const [at, [checkQuestion, checkReveal]] of steps.entries()) {
      await shows(bench.lesson, new RegExp(`\\(${at + 1} of ${steps.length}\\)[^{…]*\\?`));
      await checkQuestion?.(bench, kept);
      const guess = bench.lesson.getByRole("group", { name: "Your guess" }).getByRole("button").last();
      await eventually(async () => assert.ok(await isInView(guess), `the guesses of step ${at + 1} are out of view`));
      const words = await guess.innerText();
      await guess.click();
      await shows(bench.lesson, new RegExp(`You guessed “${words}”`));
      await checkReveal(bench, kept);
      for (const part of [bench.lesson.locator("p"), bench.graph]) await eventually(async () => assert.ok(await isInView(part), `${part} in step ${at + 1}`));
      await bench.press(at + 1 < steps.length ? "Next" : "Done");
    }
    assert.ok(await bench.lesson.isHidden());
  });
}

pageTest("the course's links that open no lesson show what the manual says", async (open, site) => {
  const links = [...readFileSync(join(ROOT, "docs/classroom.md"), "utf8").matchAll(/^\|.*\| `(#[^`]+)` \|/gm)].map((match) => match[1]);
  const shown = [/A shortest path has 5 links/, /^27 runs$[^]*Mean path length by Shortcuts/m, /Power-law exponent\s+2\.\d/];
  assert.equal(links.length, shown.length + 9);
  for (const link of links.filter((link) => !link.startsWith("#lesson="))) {
    const bench = await open({ url: site.url + link });
    await shows(bench.page.getByRole("main"), shown.shift());
    assert.equal(await bench.notices.innerText(), "");
  }
});
