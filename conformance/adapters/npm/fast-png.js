// fast-png through decode and convertIndexedToRgb, with their default options, under which no CRC is checked.
// It gives samples as they are stored, so the adapter lays them out as RGBA. It leaves a tRNS colour to its caller, so
// tRNS is not claimed. Nor is acTL: decodeApng doesn't say whether a file is animated, or whether the static image is a
// frame.
"use strict";

const { picture, refusing, serve } = require("./protocol.js");

// Where red, green, blue and alpha are, by the number of channels. A second tRNS gives a palette a fifth.
const CHANNELS = { 1: [0, 0, 0], 2: [0, 0, 0, 1], 3: [0, 1, 2], 4: [0, 1, 2, 3] };

// Under 8 bits, rows are packed as in the file.
function sampleAt({ width, channels, depth, data }, y, index) {
  if (depth >= 8) return data[y * width * channels + index];
  const bit = index * depth;
  const byte = data[y * Math.ceil((width * channels * depth) / 8) + Math.floor(bit / 8)];
  const max = 2 ** depth - 1;
  return ((byte >> (8 - depth - (bit % 8))) & max) * (255 / max);
}

function rgba(image) {
  const { width, height, channels } = image;
  const size = image.depth === 16 ? 2 : 1;
  const pixels = Buffer.alloc(width * height * 4 * size, 255);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      CHANNELS[Math.min(channels, 4)].forEach((source, place) => {
        pixels.writeUIntBE(sampleAt(image, y, x * channels + source) ?? 0, ((y * width + x) * 4 + place) * size, size);
      });
    }
  }
  return picture("image", width, height, 8 * size, pixels);
}

function meta({ text, resolution, iccEmbeddedProfile: icc }) {
  const hex = (string) => Buffer.from(string).toString("hex");
  const parts = Object.entries(text).flatMap(([keyword, value]) => [
    `meta text keyword=${hex(keyword)} bytes=${Buffer.byteLength(value)}\n`,
    value,
  ]);
  if (resolution) parts.push(`meta pHYs x=${resolution.x} y=${resolution.y} unit=${resolution.unit}\n`);
  if (icc) parts.push(`meta iCCP name=${hex(icc.name)} bytes=${icc.profile.length}\n`, icc.profile);
  return parts;
}

import("fast-png").then(({ decode, convertIndexedToRgb }) =>
  serve("fast-png", "tEXt pHYs iCCP meta", (file, options) => {
    let image = refusing(() => decode(file));
    if (image.palette && image.channels === 1) {
      const data = refusing(() => convertIndexedToRgb(image));
      image = { ...image, data, channels: image.palette[0].length, depth: 8 };
    }
    return [...rgba(image), ...(options.includes("meta=1") ? meta(image) : [])];
  }),
);
