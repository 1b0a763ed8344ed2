// A pngcert adapter in JavaScript. There is nothing to build.
//   Run: pngcert run --adapter 'node adapter.js'
// Standard output carries the protocol, so print anything else with console.error.
"use strict";

// The file is past a size limit of the decoder's own.
class LimitError extends Error {}

// Replace this function. Return { width, height, depth, pixels }, where pixels is a Uint8Array of RGBA rows with
// straight alpha, and depth is 8, or 16 with big-endian samples. Any exception is a refusal.
async function decode(file) {
  throw new Error("connect a decoder in decode() of adapter.js"); // Call your decoder here
}

async function answer(file) {
  try {
    const { width, height, depth, pixels } = await decode(file);
    const size = (width * height * depth) / 2;
    if (pixels.length !== size) {
      // This is no refusal, so the adapter ends.
      const shape = `${width}x${height} RGBA at depth ${depth}`;
      console.error(`decode() is at fault: got ${pixels.length} of ${size} bytes for ${shape}`);
      process.exit(1);
    }
    return Buffer.concat([Buffer.from(`image ${width} ${height} ${depth}\n`), pixels, Buffer.from("ok\n")]);
  } catch (error) {
    return `${error instanceof LimitError ? "limit" : "error"} ${String(error).replace(/[\r\n]/g, " ")}\n`;
  }
}

const input = process.stdin[Symbol.asyncIterator]();
let pending = Buffer.alloc(0);

// Waits until `size` bytes are pending. The runner ends the run by closing the input.
async function fill(size) {
  const parts = [pending];
  for (let held = pending.length; held < size; ) {
    const { value, done } = await input.next();
    if (done) return false;
    parts.push(value);
    held += value.length;
  }
  pending = Buffer.concat(parts);
  return true;
}

function take(size) {
  const bytes = pending.subarray(0, size);
  pending = pending.subarray(size);
  return bytes;
}

async function main() {
  // After "supports", list the ancillary chunks that the decoder interprets.
  process.stdout.write("pngcert 1\nname my-decoder\nsupports tRNS\nready\n");
  for (;;) {
    while (!pending.includes("\n")) if (!(await fill(pending.length + 1))) return;
    const line = take(pending.indexOf("\n") + 1).toString().trim();
    const wanted = /^decode (\d+)/.exec(line);
    // An unknown line is skipped, along with any bytes that it announces.
    const size = Number((wanted ?? /(?:^| )bytes=(\d+)$/.exec(line))?.[1] ?? 0);
    if (!(await fill(size))) return;
    const file = take(size);
    if (wanted) process.stdout.write(await answer(file));
  }
}

main();
