// The ways to get pixels out of a browser, and a test of what each does to them.
// A picture is { width, height, pixels }, with 8-bit RGBA.

// Under the size past which some browsers' canvases are blank without a word.
const TILE = 2048;
// With the lines around them, the pixels of a reply have to stay under the runner's 64 MiB.
export const MOST_BYTES = 60 * 2 ** 20;

export class TooLarge extends Error {
  constructor() {
    super("the pixels are more than a reply may hold");
  }
}

function blank(width, height) {
  if (width * height * 4 > MOST_BYTES) throw new TooLarge();
  return { width, height, pixels: new Uint8Array(width * height * 4) };
}

// In the frame's own format: asking for another makes Chromium premultiply.
export async function fromFrame(frame) {
  if (!/^(RGB|BGR)[AX]$/.test(frame.format)) throw new Error(`the page can't read a frame in ${frame.format}`);
  const picture = blank(frame.visibleRect.width, frame.visibleRect.height);
  const { pixels } = picture;
  await frame.copyTo(pixels, { layout: [{ offset: 0, stride: picture.width * 4 }] });
  const isSwapped = frame.format.startsWith("B");
  const isOpaque = frame.format.endsWith("X");
  for (let at = 0; at < pixels.length; at += 4) {
    if (isSwapped) [pixels[at], pixels[at + 2]] = [pixels[at + 2], pixels[at]];
    if (isOpaque) pixels[at + 3] = 255;
  }
  return picture;
}

export async function throughFrame(bitmap) {
  const frame = new VideoFrame(bitmap, { timestamp: 0 });
  try {
    return await fromFrame(frame);
  } finally {
    frame.close();
  }
}

// A canvas converts to sRGB whatever has a colour space.
export function throughCanvas(bitmap) {
  const picture = blank(bitmap.width, bitmap.height);
  const canvas = document.createElement("canvas");
  canvas.width = Math.min(TILE, bitmap.width);
  canvas.height = Math.min(TILE, bitmap.height);
  const context = canvas.getContext("2d", { colorSpace: "srgb", willReadFrequently: true });
  context.imageSmoothingEnabled = false;
  for (let top = 0; top < bitmap.height; top += TILE) {
    for (let left = 0; left < bitmap.width; left += TILE) {
      const width = Math.min(TILE, bitmap.width - left);
      const height = Math.min(TILE, bitmap.height - top);
      context.clearRect(0, 0, width, height);
      context.drawImage(bitmap, left, top, width, height, 0, 0, width, height);
      const tile = context.getImageData(0, 0, width, height).data;
      for (let row = 0; row < height; row++) {
        const line = tile.subarray(row * width * 4, (row + 1) * width * 4);
        picture.pixels.set(line, ((top + row) * bitmap.width + left) * 4);
      }
    }
  }
  // Safari frees a canvas late, and allows only so many.
  canvas.width = 0;
  return picture;
}

// What a reader may do to colour under partial alpha. Each `restore` makes the alpha straight again.
const premultiply = (sample, alpha) => (sample * alpha) / 255;
const HABITS = [
  { isExact: true, fits: (actual, known) => actual === known, restore: () => {} },
  // It divides again, and rounds.
  premultiplying((sample, alpha) => Math.round(premultiply(sample, alpha))),
  // It divides again, and rounds down, as Firefox's canvas does.
  premultiplying((sample, alpha) => Math.ceil(premultiply(sample, alpha))),
  // It leaves the product as it is.
  premultiplying((sample) => sample),
];

// `productOf` gives the product that the browser held, from the sample that came out.
function premultiplying(productOf) {
  return {
    isExact: false,
    fits: (actual, known, alpha) => Math.abs(productOf(actual, alpha) - premultiply(known, alpha)) < 1,
    restore: (pixels) => divide(pixels, productOf),
  };
}

function divide(pixels, productOf) {
  for (let at = 0; at < pixels.length; at += 4) {
    const alpha = pixels[at + 3];
    if (alpha === 0 || alpha === 255) continue;
    for (let sample = at; sample < at + 3; sample++) {
      pixels[sample] = Math.min(255, Math.round((productOf(pixels[sample], alpha) * 255) / alpha));
    }
  }
}

// Tries `read` on the probe. Resolves to a reader whose pictures have straight alpha and say whether they are exact,
// or to null if `read` fails or changes pixels in any other way, such as by noise against fingerprinting.
export async function calibrated(read, withProbe, known) {
  let actual;
  try {
    actual = (await withProbe(read)).pixels;
  } catch {
    return null;
  }
  const explains = ({ fits }) =>
    known.every((sample, at) => (at % 4 === 3 ? actual[at] === sample : fits(actual[at], sample, known[at | 3])));
  const habit = actual.length === known.length && HABITS.find(explains);
  if (!habit) return null;
  const reader = async (source) => {
    const picture = await read(source);
    habit.restore(picture.pixels);
    return { ...picture, isExact: habit.isExact };
  };
  return Object.assign(reader, { isExact: habit.isExact });
}
