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
 * @param {(share: number) => void} report Hears shares from 0 to 1, if the length is known.
 * @returns {Promise<Response>}
 */
async function fetchProgram(url, report) {
  const response = await fetch(url);
  const stated = response.headers.has("Content-Encoding") ? 0 : Number(response.headers.get("Content-Length"));
  const size = SIZES[url.pathname.split("/").pop() ?? ""] ?? stated;
  // A copy is counted, since browsers only keep compiled code for a response as it was fetched.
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
