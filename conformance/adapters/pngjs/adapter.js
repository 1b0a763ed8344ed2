// pngjs through PNG.sync.read with its default options: CRCs are checked and every depth comes out as 8-bit RGBA.
"use strict";

const { PNG } = require("pngjs");
const { version } = require("pngjs/package.json");

function answer(file, meta) {
  let png;
  try {
    png = PNG.sync.read(file);
  } catch (error) {
    return `error ${String(error).replace(/[\r\n]/g, " ")}\n`;
  }
  // The protocol has no empty image, and sending one would count as a crash.
  if (png.width === 0 || png.height === 0) return "ok\n";
  // A gamma of 0 means that the file has none.
  const gamma = meta && png.gamma ? `meta gAMA gamma=${Math.round(png.gamma * 100000)}\n` : "";
  // The samples of an indexed file that declares 16 bits come in a Uint16Array.
  const parts = [`image ${png.width} ${png.height} 8\n`, png.data, `${gamma}ok\n`];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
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
  process.stdout.write(`pngcert 1\nname pngjs ${version}\nsupports tRNS gAMA meta\nready\n`);
  for (;;) {
    while (!pending.includes("\n")) if (!(await fill(pending.length + 1))) return;
    const line = take(pending.indexOf("\n") + 1).toString().trim();
    const wanted = /^decode (\d+)/.exec(line);
    // An unknown line is skipped, along with any bytes that it announces.
    const size = Number((wanted ?? /(?:^| )bytes=(\d+)$/.exec(line))?.[1] ?? 0);
    if (!(await fill(size))) return;
    const file = take(size);
    if (wanted) process.stdout.write(answer(file, line.split(" ").includes("meta=1")));
  }
}

main();
