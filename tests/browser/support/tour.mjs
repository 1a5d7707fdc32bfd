/** Shows each step, result, dialog and mode in turn, and calls `look` with a name for each. */
export async function tour(bench, look) {
  const isPhone = await bench.button("Results").isVisible();
  const goTo = (pane) => isPhone && bench.press(pane);
  await bench.preset("A professional network");
  await bench.done();
  await bench.press(/^Pin/);
  await bench.dial("How alike friends are").slider.fill("0.1");
  for (const [pane, region] of [["Settings", bench.steps], ["Results", bench.results]]) {
    await goTo(pane);
    for (const tab of await region.getByRole("tab").all()) {
      await tab.click();
      await bench.page.waitForTimeout(250);
      const folded = region.locator(":is(.item:first-child, .fold) > * .disclosure[aria-expanded=false], .fold > .disclosure[aria-expanded=false]");
      while (await folded.count()) await folded.first().click();
      await look(await tab.innerText());
    }
  }
  await goTo("Picture");
  await bench.press("Unpin");
  await bench.more();
  await bench.press("How it was made");
  await bench.more();
  await bench.type("Find a user", 5);
  await bench.card.waitFor();
  await bench.press("Copy link");
  await look("story, card and notice");
  await bench.press("Start a contagion here");
  await bench.press("Explore");
  await bench.choose("Hide links", "Overlap");
  await bench.type("Value that hides links", 0);
  await bench.page.getByRole("group", { name: "Days of the contagion" }).waitFor();
  await look("exploring a contagion");
  await goTo("Results");
  await bench.tab("Charts");
  await look("the charts of a contagion");
  await goTo("Settings");
  await bench.tab("Activity");
  await look("the settings of a contagion");
  await bench.tab("Network");
  await bench.type("Random seed", "x");
  await look("a refused value");
  for (const dialog of ["Lessons", "Gallery", /^Share with/, "Help and about"]) {
    await bench.press(dialog);
    await look(String(dialog));
    await bench.page.keyboard.press("Escape");
  }
  await bench.startLesson("Are friends alike?");
  if (!isPhone) await bench.press("Present");
  await bench.press("Reveal");
  await look("a lesson");
}
