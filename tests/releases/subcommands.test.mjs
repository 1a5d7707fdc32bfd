// The command still fits, learns, sweeps, inspects and scores as each release did.
import assert from "node:assert/strict";
import { test } from "node:test";

import { departures } from "./pins.mjs";
import { resultsOf, subcommandPins } from "./subcommands.mjs";

for (const [line, pinned] of Object.entries(subcommandPins())) {
  test(`throng ${line} gives the released results`, () => {
    assert.deepEqual(departures(pinned, resultsOf(process.env.THRONG, line)), []);
  });
}
