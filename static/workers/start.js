// Starts the Rust worker that this worker is named after.
"use strict";

/* global fetchProgram */

importScripts("./progress.js", `./${self.name}.js`);

let isLoading = true;
const code = fetchProgram(new URL(`${self.name}_bg.wasm`, location.href), (share) => isLoading && self.postMessage({ Loading: share }));

wasm_bindgen({ module_or_path: code }).then(
  ({ memory }) => {
    isLoading = false;
    // For the benchmark, and for whoever debugs.
    Object.assign(self, { wasmMemory: memory });
  },
  // A rejected promise does not reach the page, but an exception does.
  (error) =>
    setTimeout(() => {
      throw error;
    }),
);
