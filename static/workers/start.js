// Starts the Rust program that this worker is named after. A worker named "program/layout" is sent
// the program's compiled code, so that it is fetched only once.
"use strict";

/* global fetchProgram */

const [program, duty] = self.name.split("/");
importScripts("./progress.js", `./${program}.js`);

let isLoading = true;
/** @type {Promise<Response | WebAssembly.Module>} */
const code = duty
  ? new Promise((resolve) => (self.onmessage = ({ data }) => resolve(data)))
  : fetchProgram(new URL(`${program}_bg.wasm`, location.href), (share) => isLoading && self.postMessage({ Loading: share }));

wasm_bindgen({ module_or_path: code })
  .then(({ memory }) => {
    isLoading = false;
    // For the benchmark, and for whoever debugs.
    Object.assign(self, { wasmMemory: memory });
    wasm_bindgen.serve();
  })
  // A rejected promise does not reach the page, but an exception does.
  .catch((error) =>
    setTimeout(() => {
      throw error;
    }),
  );
