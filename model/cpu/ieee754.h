/* Binary floating point in integers, so that results and flags are the same on every host, in all
 * five rounding modes. Where IEEE 754 leaves a choice it is RISC-V's: every NaN that is made is the
 * canonical one, and tininess is detected after rounding. A number is given as its bits. */
#pragma once

#include "model/types.h"

/* Both are numbered as in fcsr. */
enum rounding { TO_NEAREST_EVEN, TOWARD_ZERO, DOWNWARD, UPWARD, TO_NEAREST_AWAY, ROUNDING_COUNT };
enum float_flag { INEXACT = 1, UNDERFLOW = 2, OVERFLOW = 4, DIVIDE_BY_ZERO = 8, INVALID = 16 };

struct float_format {
    int exponent_bits, fraction_bits;
};

#define BINARY32 ((struct float_format){8, 23})
#define BINARY64 ((struct float_format){11, 52})

/* How to compute, and what has happened so far. */
struct arithmetic {
    struct float_format format;
    enum rounding rounding;
    unsigned flags;
};

struct integer_type {
    unsigned bits;
    bool is_signed;
};

static inline uint64_t float_sign_bit(struct float_format format)
{
    return UINT64_C(1) << (format.exponent_bits + format.fraction_bits);
}

uint64_t float_canonical_nan(struct float_format format);

uint64_t float_add(struct arithmetic *how, uint64_t a, uint64_t b);
uint64_t float_multiply(struct arithmetic *how, uint64_t a, uint64_t b);
/* a x b + c, rounded once. */
uint64_t float_multiply_add(struct arithmetic *how, uint64_t a, uint64_t b, uint64_t c);
uint64_t float_divide(struct arithmetic *how, uint64_t a, uint64_t b);
uint64_t float_square_root(struct arithmetic *how, uint64_t a);

/* A number wins over a NaN, and -0 is below +0. */
uint64_t float_minimum(struct arithmetic *how, uint64_t a, uint64_t b);
uint64_t float_maximum(struct arithmetic *how, uint64_t a, uint64_t b);
bool float_equal(struct arithmetic *how, uint64_t a, uint64_t b);
bool float_less(struct arithmetic *how, uint64_t a, uint64_t b);
bool float_less_or_equal(struct arithmetic *how, uint64_t a, uint64_t b);
/* The mask of fclass. */
uint64_t float_class(struct float_format format, uint64_t a);

uint64_t float_from_float(struct arithmetic *how, struct float_format from, uint64_t a);
/* The value is already extended to 64 bits. */
uint64_t float_from_integer(struct arithmetic *how, uint64_t value, bool is_signed);
/* Saturates; a NaN gives the greatest integer. */
uint64_t float_to_integer(struct arithmetic *how, uint64_t a, struct integer_type type);
