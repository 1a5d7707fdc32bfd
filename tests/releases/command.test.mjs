// The command still writes what each release wrote.
import assert from "node:assert/strict";
import { test } from "node:test";

import { departures, pins, written } from "./pins.mjs";

for (const [name, layouts] of Object.entries(pins())) {
  test(`${name} gives the released data in every layout`, () => {
    for (const [layout, pinned] of Object.entries(layouts)) {
      assert.deepEqual(departures(pinned, written(process.env.THRONG, name, layout)), [], layout);
    }
  });
}
