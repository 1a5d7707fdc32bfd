// Unpacks a zip with Node's own zlib, since inflating gigabytes in JavaScript takes minutes.
import assert from "node:assert/strict";
import { constants, inflateRawSync } from "node:zlib";

import yauzl from "yauzl";

/** The files of a zip whose every entry is deflated, by name. */
export async function unzip(bytes) {
  const [zip, files] = [await yauzl.fromBufferPromise(bytes), {}];
  for await (const entry of zip.eachEntry()) {
    const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    const packed = bytes.subarray(fileDataStart, fileDataStart + entry.compressedSize);
    // One chunk with room to spare is returned without a copy.
    const file = inflateRawSync(packed, { chunkSize: entry.uncompressedSize + constants.Z_MIN_CHUNK });
    assert.equal(file.length, entry.uncompressedSize, entry.fileName);
    files[entry.fileName] = file;
  }
  return files;
}
