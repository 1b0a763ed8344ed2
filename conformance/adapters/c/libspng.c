/* libspng with its default limits and CRC actions. SPNG_DECODE_TRNS is set, since tRNS is otherwise ignored, and for
 * display SPNG_DECODE_GAMMA. The library has no warnings: it drops a bad ancillary chunk in silence. */
#include <spng.h>

#include "protocol.h"

static void send_texts(spng_ctx *context) {
    uint32_t count = 0;
    if (spng_get_text(context, NULL, &count) || !count) return;
    struct spng_text *texts = calloc(count, sizeof *texts);
    if (texts && !spng_get_text(context, texts, &count)) {
        for (const struct spng_text *text = texts; text < texts + count; text++) {
            if (text->type != SPNG_ITXT) meta_text(text->keyword, NULL, NULL, text->text, LATIN1);
            else meta_text(text->keyword, text->language_tag, text->translated_keyword, text->text, UTF8);
        }
    }
    free(texts);
}

static void send_suggested_palettes(spng_ctx *context) {
    uint32_t count = 0;
    if (spng_get_splt(context, NULL, &count) || !count) return;
    struct spng_splt *palettes = calloc(count, sizeof *palettes);
    if (palettes && !spng_get_splt(context, palettes, &count)) {
        for (const struct spng_splt *palette = palettes; palette < palettes + count; palette++) {
            meta_splt(palette->name, palette->sample_depth, palette->n_entries);
            for (uint32_t i = 0; i < palette->n_entries; i++) {
                struct spng_splt_entry entry = palette->entries[i];
                put_splt_entry(palette->sample_depth, entry.red, entry.green, entry.blue, entry.alpha, entry.frequency);
            }
        }
    }
    free(palettes);
}

static void send_meta(spng_ctx *context, int colour_type) {
    uint32_t gamma;
    uint8_t intent;
    struct spng_chrm_int chrm;
    struct spng_iccp iccp;
    struct spng_sbit sbit;
    struct spng_bkgd bkgd;
    struct spng_plte plte;
    struct spng_hist hist;
    struct spng_phys phys;
    struct spng_time time;
    struct spng_offs offs;
    struct spng_exif exif;
    if (!spng_get_gama_int(context, &gamma)) printf("meta gAMA gamma=%lu\n", (unsigned long)gamma);
    if (!spng_get_chrm_int(context, &chrm))
        meta_chrm(chrm.white_point_x, chrm.white_point_y, chrm.red_x, chrm.red_y, chrm.green_x, chrm.green_y,
                  chrm.blue_x, chrm.blue_y);
    if (!spng_get_srgb(context, &intent)) printf("meta sRGB intent=%d\n", intent);
    if (!spng_get_iccp(context, &iccp)) meta_iccp(iccp.profile_name, iccp.profile, iccp.profile_len);
    if (!spng_get_sbit(context, &sbit))
        meta_sbit(colour_type, sbit.grayscale_bits, sbit.red_bits, sbit.green_bits, sbit.blue_bits, sbit.alpha_bits);
    if (!spng_get_bkgd(context, &bkgd))
        meta_bkgd(colour_type, bkgd.plte_index, bkgd.gray, bkgd.red, bkgd.green, bkgd.blue);
    if (!spng_get_hist(context, &hist) && !spng_get_plte(context, &plte)) meta_hist(hist.frequency, plte.n_entries);
    if (!spng_get_phys(context, &phys)) meta_phys(phys.ppu_x, phys.ppu_y, phys.unit_specifier);
    if (!spng_get_time(context, &time)) meta_time(time.year, time.month, time.day, time.hour, time.minute, time.second);
    if (!spng_get_offs(context, &offs))
        printf("meta oFFs x=%ld y=%ld unit=%d\n", (long)offs.x, (long)offs.y, offs.unit_specifier);
    if (!spng_get_exif(context, &exif)) {
        printf("meta eXIf");
        put_bytes(exif.data, exif.length);
    }
    send_texts(context);
    send_suggested_palettes(context);
}

static void refuse(int error) {
    bool limit = error == SPNG_EMEM || error == SPNG_EOVERFLOW || error == SPNG_EUSER_WIDTH ||
                 error == SPNG_EUSER_HEIGHT || error == SPNG_ECHUNK_LIMITS;
    say(limit ? "limit" : "error", spng_strerror(error));
}

static void decode(spng_ctx *context, const struct request *request, const struct spng_ihdr *header) {
    int depth = header->bit_depth == 16 ? 16 : 8, format = depth == 16 ? SPNG_FMT_RGBA16 : SPNG_FMT_RGBA8;
    size_t size = 0;
    int error = spng_decoded_image_size(context, format, &size);
    void *pixels = error ? NULL : calloc(size, 1);
    int flags = SPNG_DECODE_TRNS | (request->display ? SPNG_DECODE_GAMMA : 0);
    if (!error) error = pixels ? spng_decode_image(context, pixels, size, format, flags) : SPNG_EMEM;
    if (!error) error = spng_decode_chunks(context);
    if (error) {
        refuse(error);
    } else {
        if (depth == 16) to_big_endian(pixels, header->width, header->height);
        send_image(header->width, header->height, depth, pixels);
        if (request->meta) send_meta(context, header->color_type);
        puts("ok");
    }
    free(pixels);
}

static void answer(const struct request *request) {
    struct spng_ihdr header;
    spng_ctx *context = spng_ctx_new(0);
    if (!context) abort();
    int error = spng_set_png_buffer(context, request->file, request->size);
    if (!error) error = spng_get_ihdr(context, &header);
    if (error) refuse(error);
    else decode(context, request, &header);
    spng_ctx_free(context);
}

int main(void) {
    return serve("libspng", spng_version_string(),
                 "tRNS gAMA cHRM sRGB iCCP sBIT bKGD hIST pHYs sPLT eXIf tIME tEXt zTXt iTXt oFFs meta "
                 "display unapplied:cHRM unapplied:sRGB unapplied:iCCP",
                 answer);
}
