// The browser's PNG decoder as an adapter: through ImageDecoder, or else through createImageBitmap.

import { MOST_BYTES, TooLarge, calibrated, fromFrame, throughCanvas, throughFrame } from "./readers.js";

const TYPE = "image/png";
const COLOUR_CLAIMS = "display gAMA cHRM sRGB iCCP cICP";
// A delay is sent in these parts of a second, so that the longest fits 32 bits.
const TICKS = 10_000;

async function withDecoder(data, use) {
  const decoder = new ImageDecoder({ data, type: TYPE, colorSpaceConversion: "none" });
  // A refusal rejects each of its promises, and only one is awaited.
  for (const promise of [decoder.completed, decoder.tracks.ready]) promise.catch(() => {});
  try {
    return await use(decoder);
  } finally {
    decoder.close();
  }
}

async function readFrame(decoder, frameIndex, read) {
  const { image } = await decoder.decode({ frameIndex });
  try {
    return { ...(await read(image)), duration: image.duration };
  } finally {
    image.close();
  }
}

async function readBitmap(file, colorSpaceConversion, read) {
  const blob = new Blob([file], { type: TYPE });
  const bitmap = await createImageBitmap(blob, { colorSpaceConversion, premultiplyAlpha: "none" });
  try {
    return await read(bitmap);
  } finally {
    bitmap.close();
  }
}

const isOpaque = ({ pixels }) => pixels.every((sample, at) => at % 4 !== 3 || sample === 255);
const say = (word, text) => `${word} ${String(text).replace(/\s+/g, " ").slice(0, 400)}\n`;

function pictureLines(word, { width, height, pixels, isExact }, extra = "") {
  return [`${word} ${width} ${height} 8${isExact ? "" : " premultiplied=1"}${extra}\n`, pixels];
}

function frameLines(frame) {
  const delay = frame.duration == null ? "" : ` delay=${Math.round((frame.duration / 1e6) * TICKS)}/${TICKS}`;
  return pictureLines("frame", frame, delay);
}

async function browserName() {
  const hints = await navigator.userAgentData?.getHighEntropyValues(["fullVersionList"]).catch(() => null);
  const brands = (hints?.fullVersionList ?? []).filter(({ brand }) => !/Not.A.Brand/.test(brand));
  const own = brands.find(({ brand }) => brand !== "Chromium") ?? brands[0];
  if (own) return `${own.brand} ${own.version}`;
  const firefox = /Firefox\/(\S+)/.exec(navigator.userAgent);
  if (firefox) return `Firefox ${firefox[1]}`;
  const safari = /Version\/(\S+).* Safari\//.exec(navigator.userAgent);
  return safari ? `Safari ${safari[1]}` : navigator.userAgent;
}

export class Adapter {
  // Each reader is null if the browser lacks it, or if it can't be trusted.
  constructor(frames, stills, canvas) {
    Object.assign(this, { frames, stills, canvas });
  }

  static async calibrated(probe, known) {
    const asFrame = (read) => withDecoder(probe, (decoder) => readFrame(decoder, 0, read));
    const asBitmap = (read) => readBitmap(probe, "none", read);
    const frames = await calibrated(fromFrame, asFrame, known);
    const canvas = await calibrated(throughCanvas, asBitmap, known);
    const stills = (await calibrated(throughFrame, asBitmap, known)) ?? canvas;
    if (!frames && !stills) {
      throw new Error("no way of reading pixels gives those of a plain file; turn off protection against fingerprinting");
    }
    return new Adapter(frames, stills, canvas);
  }

  note() {
    return this.frames ? "" : "This browser has no ImageDecoder that can be used, so animation is not judged.";
  }

  async greeting() {
    const claims = ["tRNS", this.frames ? "acTL timing" : "", this.canvas ? COLOUR_CLAIMS : ""];
    return `pngcert 1\n${say("name", await browserName())}supports ${claims.join(" ")}\nready\n`;
  }

  // Resolves to the parts of the reply.
  async answer(file, options) {
    try {
      return ["presented\n", ...(await this.decode(file, options)), "ok\n"];
    } catch (error) {
      // A browser doesn't say whether it was a file's size that it refused.
      return [say("limit", error)];
    }
  }

  async decode(file, options) {
    if (options.includes("display=1")) return pictureLines("image", await readBitmap(file, "default", this.canvas));
    if (!this.frames) return pictureLines("image", await readBitmap(file, "none", this.stills));
    return withDecoder(file, async (decoder) => {
      const first = await readFrame(decoder, 0, this.frames);
      const still = await this.secondOpinion(first, file);
      await decoder.tracks.ready;
      return decoder.tracks.selectedTrack.animated ? [...still, ...(await this.animation(decoder, first))] : still;
    });
  }

  // Firefox's ImageDecoder premultiplies, and hides most errors in the image data. Its bitmaps do neither.
  async secondOpinion(first, file) {
    const isBetter = !first.isExact && this.stills?.isExact && !isOpaque(first);
    try {
      return pictureLines("image", await readBitmap(file, "none", isBetter ? this.stills : () => first));
    } catch (error) {
      return [...pictureLines("image", first), say("warning", `createImageBitmap refuses it: ${error}`)];
    }
  }

  async animation(decoder, first) {
    await decoder.completed;
    const track = decoder.tracks.selectedTrack;
    const plays = Number.isFinite(track.repetitionCount) ? track.repetitionCount + 1 : 0;
    const lines = [`plays ${plays}\n`, ...frameLines(first)];
    for (let index = 1; index < track.frameCount; index++) {
      if ((index + 2) * first.pixels.length > MOST_BYTES) throw new TooLarge();
      try {
        lines.push(...frameLines(await readFrame(decoder, index, this.frames)));
      } catch (error) {
        return [...lines, say("warning", `the animation stops: ${error}`)];
      }
    }
    return lines;
  }
}
