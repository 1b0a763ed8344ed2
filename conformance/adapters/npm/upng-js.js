// upng-js through UPNG.decode and UPNG.toRGBA8, which have no options.
"use strict";

const UPNG = require("upng-js");
const { picture, say, serve } = require("./protocol.js");

function frames(png) {
  try {
    const lines = UPNG.toRGBA8(png).flatMap((pixels, index) => {
      // A first frame of another size comes back in that size, and is sent so.
      const { width, height } = png.frames[0].rect;
      return picture("frame", width, height, 8, pixels, ` delay=${png.frames[index].delay}/1000`);
    });
    return [`plays ${png.tabs.acTL.num_plays}\n`, ...lines];
  } catch (error) {
    return [say("warning", `the animation stops: ${error}`)];
  }
}

serve("upng-js", "tRNS acTL timing", (file) => {
  const png = UPNG.decode(file.buffer);
  // What toRGBA8 does for a still image. For an animation it gives the frames alone.
  const still = UPNG.toRGBA8.decodeImage(png.data, png.width, png.height, png);
  return [...picture("image", png.width, png.height, 8, still), ...(png.tabs.acTL ? frames(png) : [])];
});
