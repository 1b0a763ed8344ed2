// pngjs through PNG.sync.write, in the colour type and the depth of its input. It takes 8 and 16 bits.
"use strict";

const { endianness } = require("os");
const { PNG } = require("pngjs");
const { version } = require("pngjs/package.json");

function encode(pam, gamma) {
  const start = pam.indexOf("ENDHDR\n") + 7;
  const [width, height, channels, maxval] = pam.toString("latin1", 2, start).match(/\d+/g).map(Number);
  if (maxval !== 255 && maxval !== 65535) throw new Error("it takes only 8 and 16 bits");
  // It reads 16-bit samples in the machine's order, from the start of the buffer's own memory.
  const data = Buffer.alloc(pam.length - start, pam.subarray(start));
  if (maxval > 255 && endianness() === "LE") data.swap16();
  const colorType = [0, 4, 2, 6][channels - 1];
  const options = { colorType, inputColorType: colorType, inputHasAlpha: colorType > 2, bitDepth: maxval > 255 ? 16 : 8 };
  return PNG.sync.write({ width, height, data, gamma }, options);
}

function answer(pam, gamma) {
  try {
    const file = encode(pam, gamma);
    return Buffer.concat([Buffer.from(`file bytes=${file.length}\n`), file, Buffer.from("ok\n")]);
  } catch (error) {
    return `error ${error.message.replace(/[\r\n]/g, " ")}\n`;
  }
}

let pending = Buffer.alloc(0);
let gamma = 0;
process.stdout.write(`pngcert 1\nrole encoder\nname pngjs ${version}\nsupports gAMA meta\nready\n`);
process.stdin.on("data", (part) => {
  pending = Buffer.concat([pending, part]);
  while (pending.includes("\n")) {
    const start = pending.indexOf("\n") + 1;
    const line = pending.toString("utf8", 0, start).trim();
    const end = start + Number((/^encode (\d+)/.exec(line) ?? / bytes=(\d+)$/.exec(line))?.[1] ?? 0);
    if (pending.length < end) return;
    if (line.startsWith("meta gAMA ")) gamma = /gamma=(\d+)/.exec(line)[1] / 100000;
    if (line.startsWith("encode ")) {
      process.stdout.write(answer(pending.subarray(start, end), gamma));
      gamma = 0;
    }
    pending = pending.subarray(end);
  }
});
