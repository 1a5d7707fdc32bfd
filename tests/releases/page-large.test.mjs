// The page on the large presets, in a file of their own so that they run beside the others.
import { cases, testInPage } from "./page.mjs";
import { LARGE_PRESETS } from "./pins.mjs";

cases.filter((name) => LARGE_PRESETS.includes(name)).forEach(testInPage);
