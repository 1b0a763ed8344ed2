/* The adapter's side of the protocol, for C and C++. */
#ifndef PNGCERT_PROTOCOL_H
#define PNGCERT_PROTOCOL_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Keeps a line under the protocol's 64 KiB. A longer string is left out. */
#define MAX_STRING 4096

struct request {
    unsigned char *file;
    size_t size;
    bool meta;
    size_t feed; /* 0 for the whole file at once */
    bool display;
};

enum encoding { LATIN1, UTF8 };

/* Messages may quote bytes of the file, so all but printable ASCII becomes a space. */
static inline void say(const char *word, const char *message) {
    printf("%s ", word);
    for (; *message; message++) putchar(*message >= ' ' && *message <= '~' ? *message : ' ');
    putchar('\n');
}

static inline void send_image(uint32_t width, uint32_t height, int depth, const void *pixels) {
    printf("image %lu %lu %d\n", (unsigned long)width, (unsigned long)height, depth);
    fwrite(pixels, (size_t)width * (depth / 2), height, stdout);
}

/* Turns 16-bit RGBA in the machine's byte order into the protocol's. */
static inline void to_big_endian(void *pixels, uint32_t width, uint32_t height) {
    unsigned char *bytes = (unsigned char *)pixels;
    for (size_t at = 0; at < (size_t)width * height * 8; at += 2) {
        uint16_t sample;
        memcpy(&sample, bytes + at, 2);
        bytes[at] = sample >> 8;
        bytes[at + 1] = sample & 255;
    }
}

/* Writes the UTF-8 for one byte of a string, and returns its length. */
static inline size_t to_utf8(unsigned char byte, enum encoding encoding, unsigned char utf8[2]) {
    bool wide = encoding == LATIN1 && byte >= 0x80;
    utf8[0] = wide ? 0xc0 | byte >> 6 : byte;
    utf8[1] = 0x80 | (byte & 0x3f);
    return wide ? 2 : 1;
}

static inline void put_hex(const char *string, enum encoding encoding) {
    for (; *string; string++) {
        unsigned char utf8[2];
        size_t size = to_utf8(*string, encoding, utf8);
        for (size_t i = 0; i < size; i++) printf("%02x", utf8[i]);
    }
}

static inline void put_string(const char *key, const char *string, enum encoding encoding) {
    if (!string || strlen(string) > MAX_STRING) return;
    printf(" %s=", key);
    put_hex(string, encoding);
}

/* Ends the line that is being written. */
static inline void put_bytes(const void *bytes, size_t size) {
    printf(" bytes=%zu\n", size);
    if (size) fwrite(bytes, 1, size, stdout);
}

static inline void meta_text(const char *keyword, const char *language, const char *translated, const char *text,
                             enum encoding encoding) {
    unsigned char utf8[2];
    size_t size = 0;
    if (!text) text = "";
    for (const char *at = text; *at; at++) size += to_utf8(*at, encoding, utf8);
    printf("meta text");
    put_string("keyword", keyword, LATIN1);
    put_string("language", language, UTF8);
    put_string("translated", translated, UTF8);
    printf(" bytes=%zu\n", size);
    for (; *text; text++) fwrite(utf8, 1, to_utf8(*text, encoding, utf8), stdout);
}

static inline void meta_chrm(long long white_x, long long white_y, long long red_x, long long red_y, long long green_x,
                             long long green_y, long long blue_x, long long blue_y) {
    printf("meta cHRM white=%lld,%lld red=%lld,%lld green=%lld,%lld blue=%lld,%lld\n", white_x, white_y, red_x, red_y,
           green_x, green_y, blue_x, blue_y);
}

static inline void meta_iccp(const char *name, const void *profile, size_t size) {
    printf("meta iCCP");
    put_string("name", name, LATIN1);
    put_bytes(profile, size);
}

static inline void meta_sbit(int colour_type, int grey, int red, int green, int blue, int alpha) {
    if (colour_type & 2) printf("meta sBIT bits=%d,%d,%d", red, green, blue);
    else printf("meta sBIT bits=%d", grey);
    if (colour_type & 4) printf(",%d", alpha);
    putchar('\n');
}

static inline void meta_bkgd(int colour_type, int index, int grey, int red, int green, int blue) {
    if (colour_type == 2 || colour_type == 6) printf("meta bKGD value=%d,%d,%d\n", red, green, blue);
    else printf("meta bKGD value=%d\n", colour_type == 3 ? index : grey);
}

static inline void meta_hist(const uint16_t *frequencies, size_t count) {
    printf("meta hIST frequencies=");
    for (size_t i = 0; i < count; i++) printf("%s%d", i ? "," : "", frequencies[i]);
    putchar('\n');
}

static inline void meta_phys(unsigned long x, unsigned long y, int unit) {
    printf("meta pHYs x=%lu y=%lu unit=%d\n", x, y, unit);
}

static inline void meta_time(int year, int month, int day, int hour, int minute, int second) {
    printf("meta tIME year=%d month=%d day=%d hour=%d minute=%d second=%d\n", year, month, day, hour, minute, second);
}

/* To be followed by `count` calls of put_splt_entry. */
static inline void meta_splt(const char *name, int depth, size_t count) {
    printf("meta sPLT");
    put_string("name", name, LATIN1);
    printf(" depth=%d bytes=%zu\n", depth, count * (depth == 8 ? 6 : 10));
}

static inline void put_splt_entry(int depth, int red, int green, int blue, int alpha, int frequency) {
    const int fields[5] = {red, green, blue, alpha, frequency};
    for (int i = 0; i < 5; i++) {
        if (depth != 8 || i == 4) putchar(fields[i] >> 8);
        putchar(fields[i] & 255);
    }
}

/* Greets, then calls `answer` for each file. Returns the exit status. */
static inline int serve(const char *name, const char *version, const char *claims,
                        void (*answer)(const struct request *)) {
    static char line[65536 + 3];
    printf("pngcert 1\nname %s %s\nsupports %s\nready\n", name, version, claims);
    while (fflush(stdout) == 0 && fgets(line, sizeof line, stdin)) {
        struct request request = {NULL, 0, false, 0, false};
        bool wanted = sscanf(line, "decode %zu", &request.size) == 1;
        const char *last = "";
        for (char *word = strtok(line, " \r\n"); word; word = strtok(NULL, " \r\n")) {
            if (strcmp(word, "meta=1") == 0) request.meta = true;
            if (strcmp(word, "display=1") == 0) request.display = true;
            sscanf(word, "feed=%zu", &request.feed);
            last = word;
        }
        if (!wanted && sscanf(last, "bytes=%zu", &request.size) != 1) continue;
        request.file = (unsigned char *)malloc(request.size ? request.size : 1);
        if (!request.file || fread(request.file, 1, request.size, stdin) != request.size) return 1;
        if (wanted) answer(&request);
        free(request.file);
    }
    return 0;
}

#endif
