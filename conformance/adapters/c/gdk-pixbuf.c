/* gdk-pixbuf through a GdkPixbufLoader for PNG, which has no settings. */
#include <gdk-pixbuf/gdk-pixbuf.h>

#include "protocol.h"

static void send_pixbuf(GdkPixbuf *pixbuf) {
    int width = gdk_pixbuf_get_width(pixbuf), height = gdk_pixbuf_get_height(pixbuf);
    int channels = gdk_pixbuf_get_n_channels(pixbuf);
    printf("image %d %d 8\n", width, height);
    for (int y = 0; y < height; y++) {
        const guint8 *pixel = gdk_pixbuf_read_pixels(pixbuf) + (size_t)y * gdk_pixbuf_get_rowstride(pixbuf);
        for (int x = 0; x < width; x++, pixel += channels) {
            fwrite(pixel, 1, channels, stdout);
            if (channels == 3) putchar(255);
        }
    }
}

static void answer(const struct request *request) {
    GError *error = NULL;
    GdkPixbufLoader *loader = gdk_pixbuf_loader_new_with_type("png", &error);
    if (!loader) g_error("%s", error->message);
    size_t step = request->feed ? request->feed : request->size;
    for (size_t at = 0; at < request->size && !error; at += step) {
        gdk_pixbuf_loader_write(loader, request->file + at, MIN(step, request->size - at), &error);
    }
    /* A write that fails has closed the loader. */
    if (!error) gdk_pixbuf_loader_close(loader, &error);
    GdkPixbuf *pixbuf = gdk_pixbuf_loader_get_pixbuf(loader);
    if (error) {
        /* libpng's limit on a side is reported in the same words as a bad field of the header. */
        bool is_limit = strstr(error->message, "Invalid IHDR data") ||
                        g_error_matches(error, GDK_PIXBUF_ERROR, GDK_PIXBUF_ERROR_INSUFFICIENT_MEMORY);
        say(is_limit ? "limit" : "error", error->message);
    } else if (pixbuf) {
        send_pixbuf(pixbuf);
        puts("ok");
    } else {
        say("error", "the loader has no image");
    }
    g_clear_error(&error);
    g_object_unref(loader);
}

int main(void) {
    return serve("gdk-pixbuf", gdk_pixbuf_version, "tRNS feed", answer);
}
