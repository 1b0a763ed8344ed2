/* An adapter in which Little CMS does all the colour, to cross-check the answers of the cases under display/.
 * libpng only inflates and unfilters: it is told that the colour chunks are unknown, and hands them over as bytes. */
#include <lcms2.h>
#include <png.h>

#include "protocol.h"

#include <zlib.h>

static const cmsCIExyY D65 = {0.3127, 0.329, 1};
static const cmsCIExyYTRIPLE BT709 = {{0.64, 0.33, 1}, {0.3, 0.6, 1}, {0.15, 0.06, 1}};
static const cmsCIExyYTRIPLE BT2020 = {{0.708, 0.292, 1}, {0.17, 0.797, 1}, {0.131, 0.046, 1}};
static const cmsCIExyYTRIPLE DISPLAY_P3 = {{0.68, 0.32, 1}, {0.265, 0.69, 1}, {0.15, 0.06, 1}};

static const png_unknown_chunk *find(png_structp png, png_infop info, const char *name) {
    png_unknown_chunkp chunks;
    int count = png_get_unknown_chunks(png, info, &chunks);
    for (int i = 0; i < count; i++)
        if (memcmp(chunks[i].name, name, 4) == 0) return chunks + i;
    return NULL;
}

static double number(const png_unknown_chunk *chunk, int index) {
    return png_get_uint_32(chunk->data + 4 * index) / 100000.0;
}

static cmsToneCurve *srgb_curve(void) {
    const double parameters[] = {2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
    return cmsBuildParametricToneCurve(NULL, 4, parameters);
}

static cmsHPROFILE of_parts(const cmsCIExyY *white, const cmsCIExyYTRIPLE *primaries, cmsToneCurve *curve) {
    cmsToneCurve *curves[] = {curve, curve, curve};
    cmsHPROFILE profile = cmsCreateRGBProfile(white, primaries, curves);
    cmsFreeToneCurve(curve);
    return profile;
}

static cmsHPROFILE of_code_points(const png_byte *codes) {
    cmsToneCurve *curve = srgb_curve();
    if (codes[1] == 1 || codes[1] == 4 || codes[1] == 8) {
        cmsFreeToneCurve(curve);
        curve = cmsBuildGamma(NULL, codes[1] == 1 ? 2.4 : codes[1] == 4 ? 2.2 : 1);
    }
    return of_parts(&D65, codes[0] == 9 ? &BT2020 : codes[0] == 12 ? &DISPLAY_P3 : &BT709, curve);
}

static cmsHPROFILE of_embedded(const png_unknown_chunk *chunk) {
    static Bytef bytes[1 << 16];
    uLongf size = sizeof bytes;
    size_t start = strlen((const char *)chunk->data) + 2;
    if (uncompress(bytes, &size, chunk->data + start, chunk->size - start) != Z_OK) abort();
    return cmsOpenProfileFromMem(bytes, size);
}

static cmsHPROFILE of_numbers(const png_unknown_chunk *gamma, const png_unknown_chunk *xy) {
    cmsToneCurve *curve = gamma && number(gamma, 0) > 0 ? cmsBuildGamma(NULL, 1 / number(gamma, 0)) : srgb_curve();
    if (!xy) return of_parts(&D65, &BT709, curve);
    cmsCIExyY points[4];
    for (int i = 0; i < 4; i++) points[i] = (cmsCIExyY){number(xy, 2 * i), number(xy, 2 * i + 1), 1};
    return of_parts(points, &(cmsCIExyYTRIPLE){points[1], points[2], points[3]}, curve);
}

static cmsHPROFILE source(png_structp png, png_infop info) {
    if (find(png, info, "cICP")) return of_code_points(find(png, info, "cICP")->data);
    if (find(png, info, "iCCP")) return of_embedded(find(png, info, "iCCP"));
    if (find(png, info, "sRGB")) return cmsCreate_sRGBProfile();
    return of_numbers(find(png, info, "gAMA"), find(png, info, "cHRM"));
}

/* Converts a row of 16-bit RGBA in place. `white` is the sample of white in narrow range, or 0 in full range. */
static void convert(cmsHTRANSFORM transform, png_bytep row, size_t width, double white) {
    for (png_bytep pixel = row; pixel < row + 8 * width; pixel += 8) {
        cmsUInt16Number in[3], out[3];
        for (int i = 0; i < 3; i++) {
            double signal = png_get_uint_16(pixel + 2 * i) / 65535.0;
            if (white) signal = (signal * 65535 / white * 235 - 16) / 219;
            in[i] = signal < 0 ? 0 : signal > 1 ? 65535 : signal * 65535 + 0.5;
        }
        cmsDoTransform(transform, in, out, 1);
        for (int i = 0; i < 3; i++) png_save_uint_16(pixel + 2 * i, out[i]);
    }
}

static void answer(const struct request *request) {
    FILE *file = fmemopen(request->file, request->size, "rb");
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_ALWAYS, (png_const_bytep) "cICP\0iCCP\0sRGB\0gAMA\0cHRM", 5);
    png_read_info(png, info);
    const png_unknown_chunk *codes = find(png, info, "cICP");
    double white = !codes || codes->data[3] ? 0 : png_get_bit_depth(png, info) == 16 ? 235 * 256 : 235 * 257;
    cmsHPROFILE from = source(png, info), to = cmsCreate_sRGBProfile();
    cmsUInt32Number format = cmsGetColorSpace(from) == cmsSigGrayData ? TYPE_GRAY_16 : TYPE_RGB_16;
    cmsHTRANSFORM transform =
        cmsCreateTransform(from, format, to, TYPE_RGB_16, INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOOPTIMIZE);
    if (!transform) abort();

    png_set_expand_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xffff, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    size_t width = png_get_image_width(png, info), height = png_get_image_height(png, info);
    png_bytep pixels = calloc(height, 8 * width);
    for (size_t y = 0; y < passes * height; y++) png_read_row(png, pixels + y % height * 8 * width, NULL);
    for (size_t y = 0; y < height; y++) convert(transform, pixels + y * 8 * width, width, white);
    send_image(width, height, 16, pixels);
    puts("ok");

    free(pixels);
    cmsDeleteTransform(transform);
    cmsCloseProfile(from);
    cmsCloseProfile(to);
    png_destroy_read_struct(&png, &info, NULL);
    fclose(file);
}

int main(void) {
    return serve("Little CMS", "2", "display tRNS gAMA cHRM sRGB iCCP cICP", answer);
}
