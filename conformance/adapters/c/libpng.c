/* libpng with its default limits, CRC actions and benign errors. It is read through png_read_info, png_read_image and
 * png_read_end, since the simplified API applies gamma, and through the progressive reader when fed in pieces.
 * For display its gamma handling is on. It only reports cHRM and iCCP. */
#include <png.h>

#include "protocol.h"

struct decoding {
    const struct request *request;
    size_t offset;
    png_uint_32 width, height;
    int colour_type, depth;
    size_t stride;
    png_bytep pixels;
    png_bytepp rows;
    bool over_limit, ended;
};

static void on_warning(png_structp png, png_const_charp message) {
    struct decoding *decoding = png_get_error_ptr(png);
    /* The error that follows says only that IHDR is invalid. */
    if (strstr(message, "exceeds user limit")) decoding->over_limit = true;
    say("warning", message);
}

static void on_error(png_structp png, png_const_charp message) {
    struct decoding *decoding = png_get_error_ptr(png);
    bool limit = decoding->over_limit || strstr(message, "chunk data is too large") || strstr(message, "Out of memory");
    say(limit ? "limit" : "error", message);
    png_longjmp(png, 1);
}

static void on_read(png_structp png, png_bytep bytes, size_t size) {
    struct decoding *decoding = png_get_error_ptr(png);
    if (size > decoding->request->size - decoding->offset) png_error(png, "the file ends early");
    memcpy(bytes, decoding->request->file + decoding->offset, size);
    decoding->offset += size;
}

static void on_info(png_structp png, png_infop info) {
    struct decoding *decoding = png_get_error_ptr(png);
    decoding->width = png_get_image_width(png, info);
    decoding->height = png_get_image_height(png, info);
    decoding->colour_type = png_get_color_type(png, info);
    decoding->depth = png_get_bit_depth(png, info) == 16 ? 16 : 8;
    /* Unlike png_set_gamma, this leaves the file's own gamma in force. */
    if (decoding->request->display) png_set_alpha_mode(png, PNG_ALPHA_PNG, PNG_DEFAULT_sRGB);
    png_set_expand(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xffff, PNG_FILLER_AFTER);
    png_set_interlace_handling(png);
    png_read_update_info(png, info);
    decoding->stride = png_get_rowbytes(png, info);
    decoding->pixels = calloc(decoding->height, decoding->stride);
    decoding->rows = calloc(decoding->height, sizeof *decoding->rows);
    if (!decoding->pixels || !decoding->rows) png_error(png, "Out of memory");
    for (size_t y = 0; y < decoding->height; y++) decoding->rows[y] = decoding->pixels + y * decoding->stride;
}

static void on_row(png_structp png, png_bytep row, png_uint_32 y, int pass) {
    struct decoding *decoding = png_get_error_ptr(png);
    (void)pass;
    if (row) png_progressive_combine_row(png, decoding->rows[y], row);
}

static void on_end(png_structp png, png_infop info) {
    struct decoding *decoding = png_get_error_ptr(png);
    (void)info;
    decoding->ended = true;
}

static void read_whole(png_structp png, png_infop info, struct decoding *decoding) {
    png_set_read_fn(png, decoding, on_read);
    png_read_info(png, info);
    on_info(png, info);
    png_read_image(png, decoding->rows);
    png_read_end(png, info);
}

static void read_in_pieces(png_structp png, png_infop info, struct decoding *decoding) {
    const struct request *request = decoding->request;
    png_set_progressive_read_fn(png, decoding, on_info, on_row, on_end);
    while (!decoding->ended) {
        size_t left = request->size - decoding->offset, size = left < request->feed ? left : request->feed;
        if (!size) png_error(png, "the file ends early");
        png_process_data(png, info, request->file + decoding->offset, size);
        decoding->offset += size;
    }
    if (!decoding->pixels) png_error(png, "the file has no image data");
}

/* libpng makes up sRGB for a profile that it knows, and gAMA and cHRM for sRGB. Those are not the file's chunks. */
static void send_colour(png_structp png, png_infop info) {
    png_charp name;
    png_bytep profile;
    png_uint_32 size;
    png_fixed_point gamma, xy[8];
    int method, intent;
    if (png_get_iCCP(png, info, &name, &method, &profile, &size)) meta_iccp(name, profile, size);
    else if (png_get_sRGB(png, info, &intent)) printf("meta sRGB intent=%d\n", intent);
    if (png_get_valid(png, info, PNG_INFO_sRGB)) return;
    if (png_get_gAMA_fixed(png, info, &gamma)) printf("meta gAMA gamma=%ld\n", (long)gamma);
    if (png_get_cHRM_fixed(png, info, xy, xy + 1, xy + 2, xy + 3, xy + 4, xy + 5, xy + 6, xy + 7))
        meta_chrm(xy[0], xy[1], xy[2], xy[3], xy[4], xy[5], xy[6], xy[7]);
}

static void send_palettes(png_structp png, png_infop info) {
    png_uint_16p frequencies;
    png_colorp palette;
    png_sPLT_tp suggested;
    int entries;
    if (png_get_hIST(png, info, &frequencies) && png_get_PLTE(png, info, &palette, &entries))
        meta_hist(frequencies, entries);
    int count = png_get_sPLT(png, info, &suggested);
    for (int i = 0; i < count; i++) {
        meta_splt(suggested[i].name, suggested[i].depth, suggested[i].nentries);
        for (png_int_32 j = 0; j < suggested[i].nentries; j++) {
            png_sPLT_entry entry = suggested[i].entries[j];
            put_splt_entry(suggested[i].depth, entry.red, entry.green, entry.blue, entry.alpha, entry.frequency);
        }
    }
}

static void send_extensions(png_structp png, png_infop info) {
    png_int_32 x, y, x0, x1;
    png_charp width, height, name, unit_name, *parameters;
    int unit, equation, count;
    if (png_get_oFFs(png, info, &x, &y, &unit)) printf("meta oFFs x=%ld y=%ld unit=%d\n", (long)x, (long)y, unit);
    if (png_get_sCAL_s(png, info, &unit, &width, &height)) {
        printf("meta sCAL unit=%d", unit);
        put_string("width", width, LATIN1);
        put_string("height", height, LATIN1);
        putchar('\n');
    }
    if (png_get_pCAL(png, info, &name, &x0, &x1, &equation, &count, &unit_name, &parameters)) {
        size_t length = 0;
        printf("meta pCAL x0=%ld x1=%ld equation=%d", (long)x0, (long)x1, equation);
        put_string("name", name, LATIN1);
        put_string("unit", unit_name, LATIN1);
        for (int i = 0; i < count; i++) length += strlen(parameters[i]);
        for (int i = 0; i < count && length <= MAX_STRING; i++) {
            fputs(i ? "," : " parameters=", stdout);
            put_hex(parameters[i], LATIN1);
        }
        putchar('\n');
    }
}

static void send_meta(png_structp png, png_infop info, int colour_type) {
    png_color_8p bits;
    png_color_16p back;
    png_uint_32 x, y;
    png_timep time;
    png_textp texts;
    int unit;
    send_colour(png, info);
    send_palettes(png, info);
    send_extensions(png, info);
    if (png_get_sBIT(png, info, &bits))
        meta_sbit(colour_type, bits->gray, bits->red, bits->green, bits->blue, bits->alpha);
    if (png_get_bKGD(png, info, &back))
        meta_bkgd(colour_type, back->index, back->gray, back->red, back->green, back->blue);
    if (png_get_pHYs(png, info, &x, &y, &unit)) meta_phys(x, y, unit);
    if (png_get_tIME(png, info, &time))
        meta_time(time->year, time->month, time->day, time->hour, time->minute, time->second);
#ifdef PNG_eXIf_SUPPORTED
    png_uint_32 size;
    png_bytep exif;
    if (png_get_eXIf_1(png, info, &size, &exif)) {
        printf("meta eXIf");
        put_bytes(exif, size);
    }
#endif
    int count = png_get_text(png, info, &texts, NULL);
    for (int i = 0; i < count; i++) {
        enum encoding encoding = texts[i].compression >= PNG_ITXT_COMPRESSION_NONE ? UTF8 : LATIN1;
        meta_text(texts[i].key, texts[i].lang, texts[i].lang_key, texts[i].text, encoding);
    }
}

/* Apart from `answer`, so that no variable that changes is local to the function that calls setjmp. */
static void decode(png_structp png, png_infop info, struct decoding *decoding) {
    if (setjmp(png_jmpbuf(png))) return;
    if (decoding->request->feed) read_in_pieces(png, info, decoding);
    else read_whole(png, info, decoding);
    send_image(decoding->width, decoding->height, decoding->depth, decoding->pixels);
    if (decoding->request->meta) send_meta(png, info, decoding->colour_type);
    puts("ok");
}

static void answer(const struct request *request) {
    struct decoding decoding = {.request = request};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &decoding, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    if (!info) abort();
    decode(png, info, &decoding);
    png_destroy_read_struct(&png, &info, NULL);
    free(decoding.rows);
    free(decoding.pixels);
}

int main(void) {
    return serve("libpng", png_get_libpng_ver(NULL),
#ifdef PNG_eXIf_SUPPORTED
                 "eXIf "
#endif
                 "tRNS gAMA cHRM sRGB iCCP sBIT bKGD hIST pHYs sPLT tIME tEXt zTXt iTXt oFFs sCAL pCAL meta feed "
                 "display unapplied:cHRM unapplied:iCCP",
                 answer);
}
