// Old releases of the package that the argument names: @cwasm/lodepng, or fast-png with 8-bit RGB and text.
"use strict";

const fs = require("fs");

const name = process.argv[2];
const { decode } = require(name);

function answer(file, meta) {
  const { width, height, data, channels = 4, depth = 8, text = {} } = decode(file);
  if (channels < 3 || depth !== 8) throw new Error("the adapter takes only 8-bit RGB and RGBA");
  const rgba = Buffer.alloc(width * height * 4, 255);
  data.forEach((sample, index) => (rgba[Math.floor(index / channels) * 4 + (index % channels)] = sample));
  const texts = Object.entries(meta ? text : {}).map(
    ([key, value]) => `meta text keyword=${Buffer.from(key).toString("hex")} bytes=${Buffer.byteLength(value)}\n${value}`,
  );
  return Buffer.concat([Buffer.from(`image ${width} ${height} 8\n`), rgba, Buffer.from(`${texts.join("")}ok\n`)]);
}

// The runner ends the run by closing the input.
function read(size) {
  const bytes = Buffer.alloc(size);
  for (let held = 0; held < size; ) {
    const count = fs.readSync(0, bytes, held, size - held);
    if (count === 0) process.exit();
    held += count;
  }
  return bytes;
}

fs.writeFileSync(1, `pngcert 1\nsupports ${name === "fast-png" ? "tEXt meta" : "tRNS"}\nready\n`);
for (;;) {
  let line = "";
  while (!line.endsWith("\n")) line += read(1);
  const words = line.trim().split(" ");
  const file = read(Number(words[1]));
  try {
    fs.writeFileSync(1, answer(file, words.includes("meta=1")));
  } catch (error) {
    fs.writeFileSync(1, `error ${String(error).replace(/[\r\n]/g, " ")}\n`);
  }
}
