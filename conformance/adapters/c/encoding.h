/* An encoder's side of the protocol. */
#ifndef PNGCERT_ENCODING_H
#define PNGCERT_ENCODING_H

#include "protocol.h"

#define MAX_VALUES 64

/* A `meta` line, and its bytes with a zero after them. */
struct value {
    char *line;
    unsigned char *bytes;
    size_t size;
};

struct source {
    unsigned width, height, channels, maxval;
    unsigned char *samples;
    struct value values[MAX_VALUES];
    size_t count;
};

static inline void send_file(const void *file, size_t size) {
    printf("file");
    put_bytes(file, size);
    puts("ok");
}

static inline unsigned char *receive(size_t size) {
    unsigned char *bytes = calloc(size + 1, 1);
    if (!bytes || fread(bytes, 1, size, stdin) != size) exit(1);
    return bytes;
}

/* Greets, then calls `answer` for each picture. Returns the exit status. */
static inline int serve_encoder(const char *name, const char *version, const char *claims,
                                void (*answer)(const struct source *)) {
    static char line[65536 + 3];
    static struct source source;
    printf("pngcert 1\nrole encoder\nname %s %s\nsupports %s\nready\n", name, version, claims);
    while (fflush(stdout) == 0 && fgets(line, sizeof line, stdin)) {
        size_t size = 0;
        const char *announced = strstr(line, " bytes=");
        if (sscanf(line, "encode %zu", &size) == 1) {
            char *pam = (char *)receive(size);
            sscanf(pam, "P7 WIDTH %u HEIGHT %u DEPTH %u MAXVAL %u", &source.width, &source.height, &source.channels,
                   &source.maxval);
            source.samples = (unsigned char *)strstr(pam, "ENDHDR\n") + 7;
            answer(&source);
            free(pam);
            for (; source.count; source.count--) {
                free(source.values[source.count - 1].line);
                free(source.values[source.count - 1].bytes);
            }
            continue;
        }
        if (announced) sscanf(announced, " bytes=%zu", &size);
        unsigned char *bytes = receive(size);
        if (strncmp(line, "meta ", 5) == 0 && source.count < MAX_VALUES) {
            source.values[source.count++] = (struct value){strdup(line + 5), bytes, size};
        } else {
            free(bytes);
        }
    }
    return 0;
}

#endif
