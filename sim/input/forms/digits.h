/* Checking and converting sixteen characters at once: with SSE2, and in plain C. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define CHUNK 16U

/* What each character may be: one of a range, or also a to f in either case.
 * A range is kept so that adding `shift` moves it to the bottom of the signed bytes. */
struct chunk_pattern {
    _Alignas(CHUNK) int8_t shift[CHUNK];
    int8_t top[CHUNK];
    int8_t letters[CHUNK]; /* -1 or 0 */
};

static inline void pattern_allow(struct chunk_pattern *pattern, unsigned at, unsigned char low,
                                 unsigned char high, bool letters)
{
    pattern->shift[at] = (int8_t)(INT8_MIN - low);
    pattern->top[at] = (int8_t)(INT8_MIN + (high - low));
    pattern->letters[at] = letters ? -1 : 0;
}

static inline bool chunk_matches_portable(const char *text, const struct chunk_pattern *pattern)
{
    bool stray = false;

    for (unsigned i = 0; i < CHUNK; i++) {
        bool letter = (uint8_t)((text[i] | ' ') - 'a') < 6;

        stray |= (int8_t)(text[i] + pattern->shift[i]) > pattern->top[i] &&
                 !(letter && pattern->letters[i]);
    }
    return !stray;
}

/* A bit for each newline, the first character's lowest. */
static inline uint64_t chunk_newlines_portable(const char *text)
{
    uint64_t bits = 0;

    for (unsigned i = 0; i < CHUNK; i++)
        bits |= (uint64_t)(text[i] == '\n') << i;
    return bits;
}

/* As sixteen hexadecimal digits. Any other character spoils only its own four bits. */
static inline uint64_t chunk_digits_portable(const char *text)
{
    uint64_t value = 0;

    for (unsigned i = 0; i < CHUNK; i++)
        value = value << 4 | ((unsigned)(text[i] + ((int8_t)text[i] > '9' ? 9 : 0)) & 15);
    return value;
}

#ifdef __SSE2__

static inline __m128i load_chunk(const void *text)
{
    return _mm_loadu_si128(text);
}

static inline bool chunk_matches(const char *text, const struct chunk_pattern *pattern)
{
    __m128i chunk = load_chunk(text);
    __m128i outside =
        _mm_cmpgt_epi8(_mm_add_epi8(chunk, load_chunk(pattern->shift)), load_chunk(pattern->top));
    /* Moves a to f to the top of the signed bytes. */
    __m128i folded =
        _mm_add_epi8(_mm_or_si128(chunk, _mm_set1_epi8(' ')), _mm_set1_epi8(INT8_MAX - 'f'));
    __m128i letter = _mm_cmpgt_epi8(folded, _mm_set1_epi8(INT8_MAX - 6));

    return !_mm_movemask_epi8(
        _mm_andnot_si128(_mm_and_si128(letter, load_chunk(pattern->letters)), outside));
}

static inline uint64_t chunk_newlines(const char *text)
{
    return (unsigned)_mm_movemask_epi8(_mm_cmpeq_epi8(load_chunk(text), _mm_set1_epi8('\n')));
}

static inline uint64_t chunk_digits(const char *text)
{
    __m128i chunk = load_chunk(text);
    __m128i nines = _mm_and_si128(_mm_cmpgt_epi8(chunk, _mm_set1_epi8('9')), _mm_set1_epi8(9));
    __m128i nibbles = _mm_and_si128(_mm_add_epi8(chunk, nines), _mm_set1_epi8(15));
    /* The multiplication joins each pair of digits in the upper byte of its lane. */
    __m128i pairs = _mm_srli_epi16(_mm_mullo_epi16(nibbles, _mm_set1_epi16(0x1001)), 8);
    uint64_t bytes;

    _mm_storel_epi64((__m128i *)&bytes, _mm_packus_epi16(pairs, pairs));
    return __builtin_bswap64(bytes);
}

#else

#define chunk_matches  chunk_matches_portable
#define chunk_newlines chunk_newlines_portable
#define chunk_digits   chunk_digits_portable

#endif

/* The value of sixteen decimal digits that take four bits each. */
static inline uint64_t decimal_from_digits(uint64_t digits)
{
    digits -= (digits >> 4 & 0x0f0f0f0f0f0f0f0fU) * (0x10 - 10);
    digits -= (digits >> 8 & 0x00ff00ff00ff00ffU) * (0x100 - 100);
    digits -= (digits >> 16 & 0x0000ffff0000ffffU) * (0x10000 - 10000);
    return digits - (digits >> 32) * (0x100000000U - 100000000);
}
