/* A pngcert adapter in C.
 *   Build: cc adapter.c -o adapter
 *   Run:   pngcert run --adapter ./adapter
 * Standard output carries the protocol, so print anything else to standard error. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

/* RGBA rows with straight alpha, from malloc. The depth is 8, or 16 with big-endian samples. */
struct picture {
    unsigned long width, height;
    int depth;
    unsigned char *pixels;
    size_t size; /* How many bytes the decoder gave, to have that checked, or 0 if it doesn't say */
};

/* Replace this function. Fill in the picture and return NULL, or refuse the file by returning one line:
 * "error" and the reason, or "limit" and the reason if the file is past a size limit of the decoder's. */
static const char *decode(const unsigned char *file, size_t size, struct picture *picture) {
    (void)file, (void)size, (void)picture;
    return "error connect a decoder in decode() of adapter.c"; /* Call your decoder here */
}

static void answer(const unsigned char *file, size_t size) {
    struct picture picture = {0, 0, 0, NULL, 0};
    const char *refusal = decode(file, size, &picture);
    if (refusal) {
        for (; *refusal; refusal++) putchar(*refusal == '\n' || *refusal == '\r' ? ' ' : *refusal);
        putchar('\n');
    } else {
        size_t needed = (size_t)picture.width * picture.height * (picture.depth / 2);
        if (picture.size && picture.size != needed) {
            /* This is no refusal, so the adapter ends. */
            fprintf(stderr, "decode() is at fault: got %zu of %zu bytes for %lux%lu RGBA at depth %d\n", picture.size,
                    needed, picture.width, picture.height, picture.depth);
            exit(1);
        }
        printf("image %lu %lu %d\n", picture.width, picture.height, picture.depth);
        fwrite(picture.pixels, 1, needed, stdout);
        puts("ok");
    }
    free(picture.pixels);
}

int main(void) {
    static char line[65536 + 3];
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
#endif
    /* After "supports", list the ancillary chunks that the decoder interprets. */
    fputs("pngcert 1\nname my-decoder\nsupports tRNS\nready\n", stdout);
    while (fflush(stdout) == 0 && fgets(line, sizeof line, stdin)) {
        const char *space = strrchr(line, ' ');
        int wanted = strncmp(line, "decode ", 7) == 0;
        size_t size = 0;
        /* An unknown line is skipped, along with any bytes that it announces. */
        if (sscanf(wanted || !space ? line : space + 1, wanted ? "decode %zu" : "bytes=%zu", &size) != 1) continue;
        unsigned char *file = malloc(size ? size : 1);
        if (!file || fread(file, 1, size, stdin) != size) return 1;
        if (wanted) answer(file, size);
        free(file);
    }
    return 0;
}
