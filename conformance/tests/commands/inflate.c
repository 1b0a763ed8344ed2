/* Reads streams, each after its length in four bytes, and prints whether zlib itself accepts each. */
#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

int main(void) {
    unsigned char size[4], byte;
    while (fread(size, 1, 4, stdin) == 4) {
        size_t length = (size_t)size[0] << 24 | size[1] << 16 | size[2] << 8 | size[3];
        unsigned char *data = malloc(length + 1);
        z_stream stream = {.next_in = data, .avail_in = length};
        /* 0 takes the window size from the header. */
        if (!data || fread(data, 1, length, stdin) != length || inflateInit2(&stream, 0) != Z_OK) return 1;
        int status;
        /* One byte at a time: with more room zlib copies from its output, and never meets the window's end. */
        do {
            stream.next_out = &byte;
            stream.avail_out = 1;
        } while ((status = inflate(&stream, Z_NO_FLUSH)) == Z_OK);
        puts(status == Z_STREAM_END ? "ok" : "refused");
        inflateEnd(&stream);
        free(data);
    }
    return 0;
}
