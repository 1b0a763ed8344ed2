// The adapter's side of the protocol, for the decoders in this folder.
"use strict";

const { dependencies } = require("./package.json");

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

function say(word, text) {
  return `${word} ${String(text).replace(/[\r\n]/g, " ")}\n`;
}

// The protocol has no empty image, and sending one would count as a crash.
function picture(word, width, height, depth, pixels, extra = "") {
  return width > 0 && height > 0 ? [`${word} ${width} ${height} ${depth}${extra}\n`, pixels] : [];
}

class Refusal extends Error {}

// What the decoder throws in `call` is its refusal. Any other exception is the adapter's own, and ends the process.
function refusing(call) {
  try {
    return call();
  } catch (error) {
    throw new Refusal(String(error));
  }
}

function answer(decode, file, options) {
  try {
    return [...decode(file, options), "ok\n"];
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return [say("error", error.message)];
  }
}

// `decode` takes a file and the words after its size, and returns the strings and bytes of the reply.
async function serve(name, claims, decode) {
  process.stdout.write(`pngcert 1\nname ${name} ${dependencies[name]}\nsupports ${claims}\nready\n`);
  for (;;) {
    while (!pending.includes("\n")) if (!(await fill(pending.length + 1))) return;
    const line = take(pending.indexOf("\n") + 1).toString().trim();
    const wanted = /^decode (\d+)/.exec(line);
    // An unknown line is skipped, along with any bytes that it announces.
    const size = Number((wanted ?? /(?:^| )bytes=(\d+)$/.exec(line))?.[1] ?? 0);
    if (!(await fill(size))) return;
    // A copy, so that a decoder which reads past the end finds no other file there.
    const file = new Uint8Array(take(size));
    if (!wanted) continue;
    const parts = answer(decode, file, line.split(" ").slice(2));
    process.stdout.write(Buffer.concat(parts.map((part) => Buffer.from(part))));
  }
}

module.exports = { picture, refusing, say, serve };
