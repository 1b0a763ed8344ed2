/* pngcert's generator, judge and mutator, for a libFuzzer or AFL++ target in C or C++.
 * `pngcert adapter c --fuzz` prints a target to start from, and says how to build it.
 *
 * No pointer may be NULL unless that is said. Whatever is passed in is copied before the call returns. */
#ifndef PNGCERT_FUZZ_H
#define PNGCERT_FUZZ_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A random file with a known answer. Two in three are valid, and the others break one rule. */
typedef struct pngcert_case pngcert_case;

/* Any bytes make a case. `input` may be NULL if `size` is 0. */
pngcert_case *pngcert_case_new(const uint8_t *input, size_t size);
/* Takes NULL too. */
void pngcert_case_free(pngcert_case *test);

/* The PNG file. This and the rule's id last as long as the case. */
const uint8_t *pngcert_case_bytes(const pngcert_case *test, size_t *size);
const char *pngcert_case_rule(const pngcert_case *test);
int pngcert_case_is_valid(const pngcert_case *test);

/* What a decoder made of a file. It lasts for one call of the decoder. */
typedef struct pngcert_answer pngcert_answer;

/* Decodes the file, and says what came of it through the pngcert_answer_ functions. The file has an allocation of
 * exactly its size, so a sanitizer sees a read past its end. It must return: no longjmp or exception may leave it. */
typedef void pngcert_decoder(const uint8_t *file, size_t size, pngcert_answer *answer, void *context);

enum { PNGCERT_PASS = 0, PNGCERT_SKIP = 1, PNGCERT_ADVISORY = 2, PNGCERT_FAIL = 3 };

/* Calls the decoder, perhaps more than once, and returns the verdict that `pngcert run` would give. `supports` has
 * the words of an adapter's line, such as "tRNS acTL timing". `context` is only handed on, and may be NULL.
 * If the environment has PNGCERT_CASE_FILE, the file is first written to that path, so that it outlives an abort. */
int pngcert_judge(pngcert_case *test, const char *supports, pngcert_decoder *decoder, void *context);

/* The last verdict in words, with the clause and the file. It lasts until the case is judged again or freed. */
const char *pngcert_case_account(pngcert_case *test);

/* The static image: RGBA rows with straight alpha and no padding. The depth is 8, or 16 with big-endian samples. */
void pngcert_answer_image(pngcert_answer *answer, uint32_t width, uint32_t height, int depth, const void *rgba);

/* The decoder refused the file; or the file is past a size limit of its own; or it complained and went on.
 * The text may be NULL. */
void pngcert_answer_error(pngcert_answer *answer, const char *text);
void pngcert_answer_limit(pngcert_answer *answer, const char *text);
void pngcert_answer_warning(pngcert_answer *answer, const char *text);

/* With "acTL": the next frame, as the composed canvas or, with "subframes", as it is stored. */
void pngcert_answer_frame(pngcert_answer *answer, uint32_t width, uint32_t height, int depth, const void *rgba);
/* With "subframes": where the frame just given goes, with fcTL's numbers for the operations. */
void pngcert_answer_placement(pngcert_answer *answer, uint32_t x, uint32_t y, uint8_t dispose, uint8_t blend);
/* With "timing": the delay in seconds of the frame just given, and how often the animation plays. */
void pngcert_answer_delay(pngcert_answer *answer, uint32_t numerator, uint32_t denominator);
void pngcert_answer_plays(pngcert_answer *answer, uint32_t plays);

/* With "meta": a chunk's value, as an adapter's line without "meta" and "bytes=", such as "pHYs x=1 y=1 unit=0".
 * `bytes` is NULL where there are none. */
void pngcert_answer_meta(pngcert_answer *answer, const char *line, const void *bytes, size_t size);

/* With "feed": the most bytes to hand the decoder at a time, or 0 for the whole file. */
size_t pngcert_answer_feed(const pngcert_answer *answer);

/* For a target that takes PNG files and has no judge: the body of LLVMFuzzerCustomMutator. It changes a file by its
 * chunks or its inflated data, and mends lengths and checksums. `bytewise` is LLVMFuzzerMutate, or NULL for a plain one.
 * AFL++ gets the same from the shared library: AFL_CUSTOM_MUTATOR_LIBRARY=libpngcert_fuzz.so */
size_t pngcert_mutate(uint8_t *data, size_t size, size_t max_size, unsigned seed,
                      size_t (*bytewise)(uint8_t *data, size_t size, size_t max_size));

#ifdef __cplusplus
}
#endif

#endif
