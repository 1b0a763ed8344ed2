// upng-js through UPNG.decode and UPNG.toRGBA8, which have no options.
"use strict";

const UPNG = require("upng-js");
const { picture, refusing, say, serve } = require("./protocol.js");

function frames(png) {
  let composed;
  try {
    composed = UPNG.toRGBA8(png);
  } catch (error) {
    return [say("warning", `the animation stops: ${error}`)];
  }
  const lines = composed.flatMap((pixels, index) => {
    // Every frame comes back in the size of the first, even where that isn't the canvas's, and is sent so.
    const { width, height } = png.frames[0].rect;
    return picture("frame", width, height, 8, pixels, ` delay=${png.frames[index].delay}/1000`);
  });
  return [`plays ${png.tabs.acTL.num_plays}\n`, ...lines];
}

serve("upng-js", "tRNS acTL timing", (file) => {
  const png = refusing(() => UPNG.decode(file.buffer));
  // What toRGBA8 does for a still image. For an animation it gives the frames alone.
  const still = refusing(() => UPNG.toRGBA8.decodeImage(png.data, png.width, png.height, png));
  return [...picture("image", png.width, png.height, 8, still), ...(png.tabs.acTL ? frames(png) : [])];
});
