/* The library as C sees it. `.ci/c` runs this under valgrind. */

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "polarlab.h"

#define CHECK(condition) check(condition, #condition, __LINE__)
#define REFUSED(call, reason) CHECK((call) == POLARLAB_ERROR_ARGUMENT && strstr(polarlab_last_error(), reason))

#define C8 "length=8,payload=4"
#define DCI "nr=dci,payload=40,coded=108"

static void check(int holds, const char *text, int line) {
    if (!holds) {
        fprintf(stderr, "line %d: %s\nlast error: %s\n", line, text, polarlab_last_error());
        exit(EXIT_FAILURE);
    }
}

/* Buffers of exact sizes on the heap, where valgrind sees an overrun or a byte that was never written. */
typedef struct {
    size_t frames, bits, llrs;
    uint8_t *sent, *decoded, *statuses;
    int8_t *i8;
    int16_t *i16;
    float *f32;
} batch;

static batch transmit(const char *code, size_t frames) {
    polarlab_encoder *encoder = polarlab_encoder_new(code);
    CHECK(encoder != NULL);
    size_t bits = frames * polarlab_encoder_payload_len(encoder), llrs = frames * polarlab_encoder_coded_len(encoder);
    batch b = {frames, bits, llrs, malloc(bits), malloc(bits), malloc(frames), malloc(llrs), malloc(2 * llrs), malloc(4 * llrs)};
    uint8_t *words = malloc(llrs);
    uint32_t state = 1;
    for (size_t i = 0; i < bits; i++) b.sent[i] = (state = state * 1664525 + 1013904223) >> 31;
    CHECK(polarlab_encode(encoder, b.sent, bits, words, llrs) == 0);
    for (size_t i = 0; i < llrs; i++) {
        int is_wrong = i % 53 == 52;
        b.i8[i] = is_wrong ? (words[i] ? 9 : -9) : (words[i] ? INT8_MIN : INT8_MAX);
        b.i16[i] = 256 * b.i8[i];
        b.f32[i] = b.i8[i] / 16.0f;
    }
    free(words);
    polarlab_encoder_free(encoder);
    return b;
}

static void release(batch b) {
    void *buffers[] = {b.sent, b.decoded, b.statuses, b.i8, b.i16, b.f32};
    for (size_t i = 0; i < sizeof buffers / sizeof *buffers; i++) free(buffers[i]);
}

/* Checks the results, and spoils them for the next call. */
static void check_decoded(batch b) {
    CHECK(memcmp(b.sent, b.decoded, b.bits) == 0);
    for (size_t i = 0; i < b.frames; i++) CHECK(b.statuses[i] == POLARLAB_STATUS_OK);
    memset(b.decoded, 9, b.bits);
    memset(b.statuses, 9, b.frames);
}

static void round_trip(const char *code, const char *kind, size_t frames) {
    batch b = transmit(code, frames);
    polarlab_decoder *decoder = polarlab_decoder_new(code, kind);
    CHECK(decoder != NULL);
    CHECK(frames * polarlab_decoder_payload_len(decoder) == b.bits);
    CHECK(frames * polarlab_decoder_coded_len(decoder) == b.llrs);
    CHECK(polarlab_decode_f32(decoder, b.f32, b.llrs, b.decoded, b.bits, b.statuses) == 0);
    check_decoded(b);
    CHECK(polarlab_decoder_set_llr_step(decoder, 1.0f / 4096) == 0);
    CHECK(polarlab_decode_i16(decoder, b.i16, b.llrs, b.decoded, b.bits, b.statuses) == 0);
    check_decoded(b);
    CHECK(polarlab_decoder_set_llr_step(decoder, 1.0f / 16) == 0);
    CHECK(polarlab_decode_i8(decoder, b.i8, b.llrs, b.decoded, b.bits, b.statuses) == 0);
    check_decoded(b);
    CHECK(polarlab_decode_i8(decoder, b.i8, 0, b.decoded, 0, b.statuses) == 0);
    CHECK(polarlab_decoder_save(decoder) == 0);
    polarlab_decoder_free(decoder);
    release(b);
}

static void known_codeword(void) {
    uint8_t word[8];
    polarlab_encoder *encoder = polarlab_encoder_new(C8);
    CHECK(polarlab_encode(encoder, (uint8_t[]){1, 0, 1, 1}, 4, word, 8) == 0);
    CHECK(memcmp(word, (uint8_t[]){1, 0, 1, 0, 0, 1, 0, 1}, 8) == 0);
    REFUSED(polarlab_encode(encoder, (uint8_t[]){1, 0, '1', 1}, 4, word, 8), "0 or 1");
    REFUSED(polarlab_encode(encoder, (uint8_t[]){1, 0, 1, 1}, 4, word, 7), "room for 7");
    REFUSED(polarlab_encode(encoder, word, 4, word, 8), "overlap");
    REFUSED(polarlab_encode(NULL, word, 4, word, 8), "encoder is a null");
    polarlab_encoder_free(encoder);
}

static void blind(const char *code, int32_t expected) {
    batch b = transmit(DCI ",rnti=17921", 1);
    polarlab_decoder *decoder = polarlab_decoder_new(code, "ca-scl");
    int32_t rntis[3];
    CHECK(polarlab_decode_blind_f32(decoder, b.f32, b.llrs, b.decoded, b.bits, b.statuses, rntis) == 0);
    CHECK(polarlab_decode_blind_i16(decoder, b.i16, b.llrs, b.decoded, b.bits, b.statuses, rntis + 1) == 0);
    CHECK(polarlab_decode_blind_i8(decoder, b.i8, b.llrs, b.decoded, b.bits, b.statuses, rntis + 2) == 0);
    for (int i = 0; i < 3; i++) CHECK(rntis[i] == expected);
    CHECK(b.statuses[0] == (expected == POLARLAB_NO_RNTI ? POLARLAB_STATUS_FAILED : POLARLAB_STATUS_OK));
    REFUSED(polarlab_decode_blind_i8(decoder, b.i8, b.llrs, b.decoded, b.bits, b.statuses, NULL), "rntis is a null");
    polarlab_decoder_free(decoder);
    release(b);
}

static void refusals(void) {
    CHECK(!polarlab_decoder_new(NULL, "sc") && strstr(polarlab_last_error(), "code is a null"));
    CHECK(!polarlab_decoder_new(C8, NULL) && strstr(polarlab_last_error(), "decoder is a null"));
    CHECK(!polarlab_decoder_new(C8, "scl") && strstr(polarlab_last_error(), "ca-scl"));
    CHECK(!polarlab_decoder_new("\xff", "sc") && strstr(polarlab_last_error(), "UTF-8"));
    CHECK(!polarlab_encoder_new(DCI ",rnti=any") && strstr(polarlab_last_error(), "one RNTI"));
    CHECK(polarlab_decoder_payload_len(NULL) == 0 && polarlab_encoder_coded_len(NULL) == 0);
    polarlab_decoder_free(NULL);
    polarlab_encoder_free(NULL);

    batch b = transmit(C8, 2);
    int32_t rntis[2];
    polarlab_decoder *decoder = polarlab_decoder_new(C8, "sc");
    REFUSED(polarlab_decode_i8(NULL, b.i8, 16, b.decoded, 8, b.statuses), "decoder is a null");
    REFUSED(polarlab_decode_i8(decoder, NULL, 16, b.decoded, 8, b.statuses), "llrs is a null");
    REFUSED(polarlab_decode_i8(decoder, b.i8, 16, NULL, 8, b.statuses), "payloads is a null");
    REFUSED(polarlab_decode_i8(decoder, b.i8, 16, b.decoded, 8, NULL), "statuses is a null");
    REFUSED(polarlab_decode_i8(decoder, b.i8, 15, b.decoded, 8, b.statuses), "whole frames");
    REFUSED(polarlab_decode_i8(decoder, b.i8, 16, b.decoded, 4, b.statuses), "room for 4");
    REFUSED(polarlab_decode_i8(decoder, b.i8, 16, b.decoded, 8, b.decoded + 6), "overlap");
    REFUSED(polarlab_decode_f32(decoder, b.f32, -16, b.decoded, (size_t)-16 / 2, b.statuses), "check its count");
    REFUSED(polarlab_decode_blind_i8(decoder, b.i8, 16, b.decoded, 8, b.statuses, rntis), "rnti=any");
    REFUSED(polarlab_decoder_set_llr_step(decoder, 0), "above 0");
    b.f32[11] = NAN;
    REFUSED(polarlab_decode_f32(decoder, b.f32, 16, b.decoded, 8, b.statuses), "LLR 11 is NaN");
    CHECK(polarlab_decode_i8(decoder, b.i8, 16, b.decoded, 8, b.statuses) == 0);
    check_decoded(b);
    polarlab_decoder_free(decoder);
    release(b);
}

static void *in_a_thread(void *kind) {
    round_trip("length=128,payload=64,crc=crc16", kind, 70);
    /* The main thread's errors are its own. */
    CHECK(*polarlab_last_error() == '\0');
    return NULL;
}

int main(void) {
    known_codeword();
    refusals();
    round_trip("nr=bch", "ca-scl:list=8", 1);
    round_trip("nr=uci,payload=501,coded=1500", "sc", 33);
    round_trip("length=128,payload=56,crc=8:0xD5,construction=rm,pac=133,systematic=true", "ca-scl", 3);
    round_trip("length=64,payload=20,crc=crc6,shortened=47,55,59-63,payload_order=bit-reversed", "ca-scl", 3);
    blind(DCI ",rnti=any", 17921);
    blind(DCI ",rnti=1,17921,65535", 17921);
    blind(DCI ",rnti=1,65535", POLARLAB_NO_RNTI);

    char *kinds[] = {"sc", "ca-scl", "rl-cabp", "bp-osd"};
    pthread_t threads[4];
    for (int i = 0; i < 4; i++) CHECK(pthread_create(&threads[i], NULL, in_a_thread, kinds[i]) == 0);
    for (int i = 0; i < 4; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    return EXIT_SUCCESS;
}
