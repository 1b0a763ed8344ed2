/* A fuzz target in C or C++ whose files have known answers, so it finds wrong pixels and missed errors as well as crashes.
 * It is connected to stb_image: replace decode(), SUPPORTS and the three lines that include it.
 *
 * In a checkout of pngcert:  cargo build --release --package pngcert-fuzz-c
 * libFuzzer:  clang -g -O1 -fsanitize=fuzzer,address -I CHECKOUT/fuzz/c/include fuzz_target.c \
 *                 CHECKOUT/target/release/libpngcert_fuzz.a -o target
 *             mkdir corpus && ./target corpus
 * AFL++:      the same with afl-clang-fast; then, with any file in corpus: afl-fuzz -i corpus -o out ./target
 *
 * With -DMUTATE_FILES the inputs are PNG files instead, changed chunk by chunk, and only a crash is a find. Start from
 * `pngcert generate --seeds DIR`. AFL++ then needs AFL_CUSTOM_MUTATOR_LIBRARY=CHECKOUT/target/release/libpngcert_fuzz.so */
#include <pngcert_fuzz.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define STB_IMAGE_IMPLEMENTATION
#define STBI_ONLY_PNG
#include <stb/stb_image.h>

/* The ancillary chunks that the decoder interprets, and any of "acTL meta timing subframes feed". */
#define SUPPORTS "tRNS"

/* Rules to pass over until their faults are fixed, each with a comma after it: "plte.index-range", */
#ifndef KNOWN_FAULTS
#define KNOWN_FAULTS
#endif

/* With MUTATE_FILES there is no judge, and `answer` is NULL. */
static void decode(const uint8_t *file, size_t size, pngcert_answer *answer, void *context) {
    (void)context;
    int width, height, channels;
    stbi_us *pixels = stbi_load_16_from_memory(file, (int)size, &width, &height, &channels, 4);
    if (answer && !pixels) {
        pngcert_answer_error(answer, stbi_failure_reason());
    } else if (answer) {
        /* The judge takes RGBA in 8 bits, or in 16 with the high byte first. */
        uint8_t *bytes = (uint8_t *)pixels;
        for (size_t index = 0; index < (size_t)width * height * 4; index++) {
            stbi_us sample = pixels[index];
            bytes[2 * index] = sample >> 8;
            bytes[2 * index + 1] = sample & 0xff;
        }
        pngcert_answer_image(answer, width, height, 16, bytes);
    }
    stbi_image_free(pixels);
}

/* The fuzzer looks for these functions by their names in C. */
#ifdef __cplusplus
extern "C" {
#endif

#ifdef MUTATE_FILES

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed) {
    return pngcert_mutate(data, size, max_size, seed, LLVMFuzzerMutate);
}

int LLVMFuzzerTestOneInput(const uint8_t *file, size_t size) {
    decode(file, size, NULL, NULL);
    return 0;
}

#else

static int is_known(const char *rule) {
    static const char *const rules[] = {KNOWN_FAULTS NULL};
    for (const char *const *known = rules; *known; known++) {
        if (strcmp(*known, rule) == 0) return 1;
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size) {
    pngcert_case *test = pngcert_case_new(input, size);
    if (!is_known(pngcert_case_rule(test)) && pngcert_judge(test, SUPPORTS, decode, NULL) == PNGCERT_FAIL) {
        fprintf(stderr, "%s\n", pngcert_case_account(test));
        abort();
    }
    pngcert_case_free(test);
    return 0;
}

#endif

#ifdef __cplusplus
}
#endif
