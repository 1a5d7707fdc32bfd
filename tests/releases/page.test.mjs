// The page on every preset and pinned recipe but the large presets.
import { cases, testInPage } from "./page.mjs";
import { LARGE_PRESETS } from "./pins.mjs";

cases.filter((name) => !LARGE_PRESETS.includes(name)).forEach(testInPage);
