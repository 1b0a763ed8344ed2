/* libpng's writer with its default settings. It packs low depths itself, and png_set_shift scales those that PNG
 * lacks. It has no call for a range that is no power of two. */
#include <png.h>

#include "encoding.h"

static void on_warning(png_structp png, png_const_charp message) {
    (void)png;
    say("warning", message);
}

static void on_error(png_structp png, png_const_charp message) {
    say("error", message);
    png_longjmp(png, 1);
}

/* What follows "key=" in the line. */
static const char *field(const struct value *value, const char *key) {
    char pattern[32];
    int length = snprintf(pattern, sizeof pattern, " %s=", key);
    const char *found = strstr(value->line, pattern);
    return found ? found + length : "";
}

/* The number at this place in a list, or its last. */
static long number(const struct value *value, const char *key, int place) {
    char *end;
    long result = strtol(field(value, key), &end, 10);
    for (; place > 0 && *end == ','; place--) result = strtol(end + 1, &end, 10);
    return result;
}

static char *string(const struct value *value, const char *key, char out[MAX_STRING]) {
    const char *digits = field(value, key);
    size_t size = strspn(digits, "0123456789abcdef") / 2 % MAX_STRING;
    for (size_t at = 0; at < size; at++) sscanf(digits + 2 * at, "%2hhx", (unsigned char *)out + at);
    out[size] = 0;
    return out;
}

static bool is_latin1(const char *utf8) {
    while (*utf8 && (unsigned char)*utf8 < 0xc4) utf8++;
    return !*utf8;
}

static char *to_latin1(char *utf8) {
    char *to = utf8;
    for (const unsigned char *from = (unsigned char *)utf8; *from; from += *from < 0x80 ? 1 : 2) {
        *to++ = *from < 0x80 ? *from : from[0] << 6 | (from[1] & 0x3f);
    }
    *to = 0;
    return utf8;
}

static void set_text(png_structp png, png_infop info, const struct value *value) {
    char keyword[MAX_STRING], language[MAX_STRING], translated[MAX_STRING];
    png_text text = {.key = to_latin1(string(value, "keyword", keyword)), .text = (char *)value->bytes};
    bool compressed = value->size >= 1024;
    if (*string(value, "language", language) || !is_latin1(text.text)) {
        text.compression = compressed ? PNG_ITXT_COMPRESSION_zTXt : PNG_ITXT_COMPRESSION_NONE;
        text.lang = language;
        text.lang_key = string(value, "translated", translated);
    } else {
        text.compression = compressed ? PNG_TEXT_COMPRESSION_zTXt : PNG_TEXT_COMPRESSION_NONE;
        to_latin1(text.text);
    }
    png_set_text(png, info, &text, 1);
}

static void set_value(png_structp png, png_infop info, const struct value *value) {
#define IS(kind) (strncmp(value->line, kind " ", 5) == 0)
#define NUMBER(key) number(value, key, 0)
#define POINT(key) number(value, key, 0), number(value, key, 1)
    char name[MAX_STRING];
    if (IS("text")) set_text(png, info, value);
    if (IS("gAMA")) png_set_gAMA_fixed(png, info, NUMBER("gamma"));
    if (IS("cHRM")) png_set_cHRM_fixed(png, info, POINT("white"), POINT("red"), POINT("green"), POINT("blue"));
    if (IS("sRGB")) png_set_sRGB(png, info, NUMBER("intent"));
    if (IS("iCCP")) png_set_iCCP(png, info, to_latin1(string(value, "name", name)), 0, value->bytes, value->size);
    if (IS("pHYs")) png_set_pHYs(png, info, NUMBER("x"), NUMBER("y"), NUMBER("unit"));
    if (IS("oFFs")) png_set_oFFs(png, info, NUMBER("x"), NUMBER("y"), NUMBER("unit"));
    if (IS("eXIf")) png_set_eXIf_1(png, info, value->size, value->bytes);
    if (IS("bKGD")) {
        /* The caller has to give it in the depth of the file. */
        if (png_get_valid(png, info, PNG_INFO_sBIT)) png_error(png, "it doesn't scale a background");
        png_color_16 colour = {0, POINT("value"), number(value, "value", 2), NUMBER("value")};
        png_set_bKGD(png, info, &colour);
    }
    if (IS("tIME")) {
        png_time time = {NUMBER("year"), NUMBER("month"),  NUMBER("day"),
                         NUMBER("hour"), NUMBER("minute"), NUMBER("second")};
        png_set_tIME(png, info, &time);
    }
}

static void encode(png_structp png, png_infop info, const struct source *source) {
    const int colour_types[] = {PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GA, PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGBA};
    if (source->maxval & (source->maxval + 1)) png_error(png, "it takes only ranges that are a power of two");
    int bits = 1, depth = source->channels == 1 ? 1 : 8;
    while (source->maxval >> bits) bits++;
    while (depth < bits) depth *= 2;
    png_set_IHDR(png, info, source->width, source->height, depth, colour_types[source->channels - 1], 0, 0, 0);
    png_color_8 significant = {bits, bits, bits, bits, bits};
    if (bits < depth) png_set_sBIT(png, info, &significant);
    for (size_t index = 0; index < source->count; index++) set_value(png, info, &source->values[index]);

    png_write_info(png, info);
    png_set_packing(png);
    if (bits < depth) png_set_shift(png, &significant);
    size_t stride = (size_t)source->width * source->channels * (depth == 16 ? 2 : 1);
    for (size_t y = 0; y < source->height; y++) png_write_row(png, source->samples + y * stride);
    /* Every chunk is written already. */
    png_write_end(png, NULL);
}

static void answer(const struct source *source) {
    static char *file;
    static size_t size;
    FILE *stream = open_memstream(&file, &size);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    if (!stream || !info) exit(1);
    if (setjmp(png_jmpbuf(png)) == 0) {
        png_init_io(png, stream);
        encode(png, info, source);
        fflush(stream);
        send_file(file, size);
    }
    png_destroy_write_struct(&png, &info);
    fclose(stream);
    free(file);
}

int main(void) {
    const char *claims = "gAMA cHRM sRGB iCCP pHYs oFFs eXIf bKGD tIME tEXt zTXt iTXt meta";
    return serve_encoder("libpng", png_get_libpng_ver(NULL), claims, answer);
}
