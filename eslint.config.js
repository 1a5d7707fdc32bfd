import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "**/target", "out"] },
  js.configs.recommended,
  { files: ["static/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  {
    files: ["static/workers/*.js"],
    languageOptions: {
      sourceType: "script",
      globals: { ...globals.serviceworker, wasm_bindgen: "readonly" },
    },
  },
  { files: ["packages/javascript/*.js"], languageOptions: { globals: globals["shared-node-browser"] } },
  // Tests run in Node, and hand functions to the page.
  { files: ["tests/**", "tools/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
