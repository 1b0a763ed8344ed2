// The browser's PNG decoder as an adapter: through ImageDecoder, or else through createImageBitmap.

import { MOST_BYTES, TooLarge, calibrated, fromFrame, throughCanvas, throughFrame } from "./readers.js";

const TYPE = "image/png";
const COLOUR_CLAIMS = "display gAMA cHRM sRGB iCCP cICP";
// A delay is sent in these parts of a second, so that the longest fits 32 bits.
const TICKS = 10_000;
// Chromium decodes a longer side, but can't put it in a VideoFrame.
const LONGEST_FRAME_SIDE = 32_767;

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

// A browser doesn't say whether it was a file's size that it refused.
const refusal = (error) => say("limit", error);

function isTooLongForFrame(file) {
  const sides = new DataView(file.slice(16, 24).buffer);
  return sides.byteLength === 8 && Math.max(sides.getUint32(0), sides.getUint32(4)) > LONGEST_FRAME_SIDE;
}

async function isAnimated(decoder) {
  await decoder.tracks.ready;
  return decoder.tracks.selectedTrack.animated;
}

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
    const notes = [];
    if (!this.frames) notes.push("This browser has no ImageDecoder that can be used, so animation is not judged.");
    if (!this.canvas) notes.push("Its canvas changes pixels, perhaps against fingerprinting, so colour is not judged.");
    return notes.join(" ");
  }

  async greeting() {
    const claims = ["tRNS", this.frames ? "acTL timing" : "", this.canvas ? COLOUR_CLAIMS : ""];
    return `pngcert 1\n${say("name", await browserName())}supports ${claims.join(" ")}\nready\n`;
  }

  // Resolves to the parts of the reply.
  async answer(file, options) {
    try {
      return ["presented\n", ...(await this.decode(file, options))];
    } catch (error) {
      return [refusal(error)];
    }
  }

  async decode(file, options) {
    const still = async (conversion, read) => [...pictureLines("image", await readBitmap(file, conversion, read)), "ok\n"];
    if (options.includes("display=1")) return still("default", this.canvas);
    if (!this.frames) return still("none", isTooLongForFrame(file) ? (this.canvas ?? this.stills) : this.stills);
    return withDecoder(file, async (decoder) => {
      if (this.canvas && isTooLongForFrame(file) && !(await isAnimated(decoder))) return still("none", this.canvas);
      const first = await readFrame(decoder, 0, this.frames);
      const { picture, ending } = await this.secondOpinion(first, file);
      const frames = (await isAnimated(decoder)) ? await this.animation(decoder, first) : [];
      return [...pictureLines("image", picture), ...frames, ending];
    });
  }

  // Firefox's ImageDecoder premultiplies, and hands a frame over before the decoder meets an error after it. Its
  // bitmaps do neither.
  async secondOpinion(first, file) {
    const isBetter = !first.isExact && this.stills?.isExact && !isOpaque(first);
    try {
      return { picture: await readBitmap(file, "none", isBetter ? this.stills : () => first), ending: "ok\n" };
    } catch (error) {
      return { picture: first, ending: refusal(`createImageBitmap: ${error}`) };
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
