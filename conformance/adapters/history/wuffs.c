/* Wuffs' PNG decoder, through calls that its releases of 2021 and of today share. The build names its one source file
 * as WUFFS_SOURCE. */
#define WUFFS_IMPLEMENTATION
#include WUFFS_SOURCE

#include "../c/protocol.h"

static void send_frame(wuffs_png__decoder *decoder, wuffs_base__io_buffer *source, uint32_t width, uint32_t height) {
    size_t size = (size_t)width * height * 4, work_size = wuffs_png__decoder__workbuf_len(decoder).max_incl;
    uint8_t *pixels = calloc(size + work_size + 1, 1);
    if (!pixels) {
        say("limit", "out of memory");
        return;
    }
    wuffs_base__pixel_config config = {0};
    wuffs_base__pixel_buffer buffer = {0};
    wuffs_base__pixel_config__set(&config, WUFFS_BASE__PIXEL_FORMAT__BGRA_NONPREMUL, WUFFS_BASE__PIXEL_SUBSAMPLING__NONE,
                                  width, height);
    wuffs_base__status status =
        wuffs_base__pixel_buffer__set_from_slice(&buffer, &config, wuffs_base__make_slice_u8(pixels, size));
    if (!status.repr) {
        status = wuffs_png__decoder__decode_frame(decoder, &buffer, source, WUFFS_BASE__PIXEL_BLEND__SRC,
                                                  wuffs_base__make_slice_u8(pixels + size, work_size), NULL);
    }
    if (status.repr) {
        say("error", status.repr);
    } else {
        for (size_t at = 0; at < size; at += 4) {
            uint8_t blue = pixels[at];
            pixels[at] = pixels[at + 2];
            pixels[at + 2] = blue;
        }
        send_image(width, height, 8, pixels);
        puts("ok");
    }
    free(pixels);
}

static void answer(const struct request *request) {
    wuffs_png__decoder *decoder = wuffs_png__decoder__alloc();
    wuffs_base__io_buffer source = wuffs_base__ptr_u8__reader(request->file, request->size, true);
    wuffs_base__image_config image = {0};
    wuffs_base__status status = wuffs_png__decoder__decode_image_config(decoder, &image, &source);
    uint32_t width = wuffs_base__pixel_config__width(&image.pixcfg);
    uint32_t height = wuffs_base__pixel_config__height(&image.pixcfg);
    if (status.repr) say("error", status.repr);
    else if ((uint64_t)width * height > 1 << 28) say("limit", "the caller allocates, and allows 1 GiB");
    else send_frame(decoder, &source, width, height);
    free(decoder);
}

int main(void) {
    return serve("Wuffs", WUFFS_VERSION_STRING, "", answer);
}
