// Checks the browser, then loads the page. If an old browser cannot even parse this, the sentence
// in index.html stays.
"use strict";

/* global fetchProgram */

(function boot() {
  const script = /** @type {HTMLScriptElement} */ (document.currentScript);
  const line = /** @type {HTMLElement} */ (document.querySelector("#loading [role=status]"));
  const bar = /** @type {HTMLProgressElement} */ (document.querySelector("#loading progress"));

  /** @param {string} sentence */
  function say(sentence, isLoading = false) {
    line.textContent = sentence;
    bar.hidden = !isLoading;
  }

  /** @returns {string} */
  function theme() {
    const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    try {
      return localStorage.getItem("throng.theme") || preferred;
    } catch {
      return preferred;
    }
  }

  /** @returns {string | undefined} */
  function missingFeature() {
    if (typeof WebAssembly !== "object") return "WebAssembly";
    if (typeof Worker !== "function") return "web workers";
    // These two came last of all that the styles use: with Firefox 121, Safari 16.5 and Chrome 112.
    if (!CSS.supports("selector(&)")) return "nested CSS";
    if (!CSS.supports("selector(:has(a))")) return "the CSS selector :has()";
    // The smallest module with a SIMD type: one function type that returns a v128.
    const simd = new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123]);
    return WebAssembly.validate(simd) ? undefined : "WebAssembly SIMD";
  }

  function workOffline() {
    // Only a finished build has an assets folder named by its content, which is safe to keep.
    const build = /assets-(\w+)\/boot\.js$/.exec(script.src);
    if (!build || !("serviceWorker" in navigator)) return;
    navigator.serviceWorker.addEventListener("message", (event) => {
      const banner = document.getElementById("update");
      if (!banner || event.data.build === build[1]) return;
      banner.hidden = false;
      banner.querySelector("button")?.addEventListener("click", () => location.reload());
    });
    // If registration is refused, the page still works, but not offline.
    navigator.serviceWorker.register("service-worker.js").then((kept) => kept.update()).catch(() => {});
  }

  document.documentElement.dataset.theme = theme();
  const missing = missingFeature();
  if (missing) {
    say(`Throng needs ${missing}, which this browser lacks. Please use a current Firefox, Chrome, Edge or Safari.`);
  } else if (location.protocol === "file:") {
    say("Browsers do not run Throng from a folder. Put these files on any web server, and open its address.");
  } else {
    say("Loading the page…", true);
    addEventListener("throng-idle", () => setTimeout(workOffline, 1000), { once: true });
    const page = new URL("throng-web.js", script.src).href;
    const code = fetchProgram(new URL("throng-web_bg.wasm", script.src), (share) => (bar.value = share));
    Promise.all([import(page), code])
      .then(([module, response]) => module.default({ module_or_path: response }))
      .then(({ memory }) => Object.assign(self, { wasmMemory: memory }))
      .catch(() => say("Throng could not be loaded. Check the connection, and reload the page."));
  }
})();
