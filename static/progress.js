// Tells how much of a wasm program has arrived. The page and the workers both load this.
"use strict";

/* exported fetchProgram */

/**
 * Each program's length before compression, which `cargo xtask build` fills in.
 * @type {Record<string, number>}
 */
const SIZES = {};

/**
 * @param {URL} url
 * @param {(share: number) => void} report Is called with the share that has arrived, if the length is known.
 * @returns {Promise<Response>}
 */
async function fetchProgram(url, report) {
  const response = await fetch(url);
  const stated = response.headers.has("Content-Encoding") ? 0 : Number(response.headers.get("Content-Length"));
  const size = SIZES[url.pathname.split("/").pop() ?? ""] ?? stated;
  // Count the bytes of a clone, because browsers cache compiled code only for the original response.
  const reader = response.ok && size > 0 ? response.clone().body?.getReader() : undefined;
  const count = async () => {
    let bytes = 0;
    for (let piece; (piece = (await reader?.read())?.value); ) {
      bytes += piece.length;
      report(Math.min(1, bytes / size));
    }
  };
  // A broken download also fails whoever reads the response itself.
  count().catch(() => {});
  return response;
}
