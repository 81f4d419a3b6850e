/* Each operation unpacks its operands, computes a result that is exact but for a sticky lowest bit,
 * which says that something was lost below it, and rounds that once. */
#include "model/cpu/ieee754.h"

typedef unsigned __int128 wide_t;

/* An operand's leading one is put here, which leaves room for the carry of a sum. */
#define TOP 125

enum kind { ZERO, FINITE, INFINITE, QUIET_NAN, SIGNALING_NAN };

/* A finite one is significand x 2^exponent. */
struct number {
    enum kind kind;
    bool negative;
    int exponent;
    wide_t significand;
};

static const struct number not_a_number = {.kind = QUIET_NAN};

static uint64_t ones(int count)
{
    return UINT64_MAX >> (64 - count);
}

static int bias(struct float_format format)
{
    return (int)ones(format.exponent_bits - 1);
}

static uint64_t infinity(struct float_format format)
{
    return ones(format.exponent_bits) << format.fraction_bits;
}

static uint64_t quiet_bit(struct float_format format)
{
    return UINT64_C(1) << (format.fraction_bits - 1);
}

uint64_t float_canonical_nan(struct float_format format)
{
    return infinity(format) | quiet_bit(format);
}

static int leading_one(wide_t value)
{
    uint64_t high = (uint64_t)(value >> 64);

    return high ? 127 - __builtin_clzll(high) : 63 - __builtin_clzll((uint64_t)value);
}

static wide_t shift_right_sticky(wide_t value, int count)
{
    if (count >= 128)
        return value != 0;
    return value >> count | (value >> count << count != value);
}

/* Moves the leading one up to bit `top`. */
static struct number align(struct number number, int top)
{
    int shift = top - leading_one(number.significand);

    number.significand <<= shift;
    number.exponent -= shift;
    return number;
}

static bool is_nan(struct number number)
{
    return number.kind >= QUIET_NAN;
}

static struct number unpack(struct float_format format, uint64_t bits)
{
    uint64_t fraction = bits & ones(format.fraction_bits);
    int biased = (int)(bits >> format.fraction_bits & ones(format.exponent_bits));
    struct number number = {FINITE, bits & float_sign_bit(format),
                            (biased ? biased : 1) - bias(format) - format.fraction_bits, fraction};

    if ((bits & infinity(format)) == infinity(format))
        number.kind = !fraction ? INFINITE : bits & quiet_bit(format) ? QUIET_NAN : SIGNALING_NAN;
    else if (biased)
        number.significand |= UINT64_C(1) << format.fraction_bits;
    else if (!fraction)
        number.kind = ZERO;
    return number;
}

static struct number invalid(struct arithmetic *how)
{
    how->flags |= INVALID;
    return not_a_number;
}

static struct number operand_in(struct arithmetic *how, struct float_format format, uint64_t bits)
{
    struct number number = unpack(format, bits);

    return number.kind == SIGNALING_NAN ? invalid(how) : number;
}

static struct number operand(struct arithmetic *how, uint64_t bits)
{
    return operand_in(how, how->format, bits);
}

/* ---- Rounding ---- */

static bool rounds_toward_zero(enum rounding rounding, bool negative)
{
    return rounding == TOWARD_ZERO || rounding == (negative ? UPWARD : DOWNWARD);
}

/* The magnitude as a whole number of units of 2^unit, which must fit in 126 bits. */
static wide_t round_to(struct number number, int unit, enum rounding rounding, bool *inexact)
{
    enum { HALF = 2 };
    int shift = unit - 2 - number.exponent;
    wide_t quarters =
        shift > 0 ? shift_right_sticky(number.significand, shift) : number.significand << -shift;
    wide_t whole = quarters >> 2;
    unsigned rest = (unsigned)quarters & 3;

    *inexact = rest != 0;
    if (rounding == TO_NEAREST_EVEN)
        return whole + (rest > HALF || (rest == HALF && (whole & 1)));
    if (rounding == TO_NEAREST_AWAY)
        return whole + (rest >= HALF);
    return whole + (rest && !rounds_toward_zero(rounding, number.negative));
}

/* Whether it would be below the least normal number, were it rounded with no limit on exponents. */
static bool is_tiny(const struct arithmetic *how, struct number number, int magnitude)
{
    int fraction_bits = how->format.fraction_bits;
    bool inexact;
    wide_t rounded = round_to(number, magnitude - fraction_bits, how->rounding, &inexact);

    return magnitude + (int)(rounded >> (fraction_bits + 1)) < 1 - bias(how->format);
}

static uint64_t pack_magnitude(struct arithmetic *how, struct number number)
{
    struct float_format format = how->format;
    int magnitude = number.exponent + leading_one(number.significand), least = 1 - bias(format);
    int exponent = magnitude < least ? least : magnitude;
    bool inexact;
    /* The leading one adds 1 to the exponent field, or 2 if rounding carried out of it. */
    wide_t bits = ((wide_t)(exponent - least) << format.fraction_bits) +
                  round_to(number, exponent - format.fraction_bits, how->rounding, &inexact);

    if (bits >= infinity(format)) {
        how->flags |= OVERFLOW | INEXACT;
        return infinity(format) - rounds_toward_zero(how->rounding, number.negative);
    }
    if (inexact)
        how->flags |=
            INEXACT | (magnitude < least && is_tiny(how, number, magnitude) ? UNDERFLOW : 0);
    return (uint64_t)bits;
}

static uint64_t pack(struct arithmetic *how, struct number number)
{
    uint64_t sign = number.negative ? float_sign_bit(how->format) : 0;

    switch (number.kind) {
    case ZERO:
        return sign;
    case FINITE:
        return sign | pack_magnitude(how, number);
    case INFINITE:
        return sign | infinity(how->format);
    default:
        return float_canonical_nan(how->format);
    }
}

/* ---- Arithmetic ---- */

static struct number zero_sum(const struct arithmetic *how)
{
    return (struct number){.kind = ZERO, .negative = how->rounding == DOWNWARD};
}

/* Both are aligned, and `large` is no smaller in magnitude. */
static struct number ordered_sum(const struct arithmetic *how, struct number large,
                                 struct number small)
{
    wide_t part = shift_right_sticky(small.significand, large.exponent - small.exponent);

    large.significand += large.negative == small.negative ? part : -part;
    return large.significand ? large : zero_sum(how);
}

static struct number sum(struct arithmetic *how, struct number a, struct number b)
{
    bool opposed = a.kind == b.kind && a.negative != b.negative;

    if (is_nan(a) || is_nan(b))
        return not_a_number;
    if (opposed && a.kind != FINITE)
        return a.kind == ZERO ? zero_sum(how) : invalid(how);
    if (a.kind == INFINITE || b.kind == ZERO)
        return a;
    if (b.kind == INFINITE || a.kind == ZERO)
        return b;
    a = align(a, TOP);
    b = align(b, TOP);
    if (a.exponent == b.exponent ? a.significand < b.significand : a.exponent < b.exponent)
        return ordered_sum(how, b, a);
    return ordered_sum(how, a, b);
}

static struct number product(struct arithmetic *how, struct number a, struct number b)
{
    bool zero = a.kind == ZERO || b.kind == ZERO;
    bool infinite = a.kind == INFINITE || b.kind == INFINITE;

    if (is_nan(a) || is_nan(b))
        return not_a_number;
    if (zero && infinite)
        return invalid(how);
    return (struct number){zero       ? ZERO
                           : infinite ? INFINITE
                                      : FINITE,
                           a.negative != b.negative, a.exponent + b.exponent,
                           a.significand * b.significand};
}

static struct number quotient(struct arithmetic *how, struct number a, struct number b)
{
    bool negative = a.negative != b.negative;

    if (is_nan(a) || is_nan(b))
        return not_a_number;
    if (a.kind == b.kind && a.kind != FINITE)
        return invalid(how);
    if (a.kind == ZERO || b.kind == INFINITE)
        return (struct number){.kind = ZERO, .negative = negative};
    if (a.kind == INFINITE || b.kind == ZERO) {
        how->flags |= a.kind == FINITE ? DIVIDE_BY_ZERO : 0;
        return (struct number){.kind = INFINITE, .negative = negative};
    }
    a = align(a, TOP);

    wide_t whole = a.significand / b.significand;

    return (struct number){FINITE, negative, a.exponent - b.exponent,
                           whole | (whole * b.significand != a.significand)};
}

static struct number square_root(struct arithmetic *how, struct number a)
{
    uint64_t root = 0;

    if (is_nan(a) || a.kind == ZERO)
        return a;
    if (a.negative)
        return invalid(how);
    if (a.kind == INFINITE)
        return a;
    a = align(a, TOP);
    if (a.exponent % 2 != 0)
        a = align(a, TOP + 1);
    for (uint64_t bit = UINT64_C(1) << 63; bit; bit >>= 1) {
        if ((wide_t)(root | bit) * (root | bit) <= a.significand)
            root |= bit;
    }
    return (struct number){FINITE, false, a.exponent / 2,
                           root | ((wide_t)root * root != a.significand)};
}

uint64_t float_add(struct arithmetic *how, uint64_t a, uint64_t b)
{
    return pack(how, sum(how, operand(how, a), operand(how, b)));
}

uint64_t float_multiply(struct arithmetic *how, uint64_t a, uint64_t b)
{
    return pack(how, product(how, operand(how, a), operand(how, b)));
}

uint64_t float_multiply_add(struct arithmetic *how, uint64_t a, uint64_t b, uint64_t c)
{
    return pack(how, sum(how, product(how, operand(how, a), operand(how, b)), operand(how, c)));
}

uint64_t float_divide(struct arithmetic *how, uint64_t a, uint64_t b)
{
    return pack(how, quotient(how, operand(how, a), operand(how, b)));
}

uint64_t float_square_root(struct arithmetic *how, uint64_t a)
{
    return pack(how, square_root(how, operand(how, a)));
}

/* ---- Order ---- */

/* For all but NaNs, the order of the ranks is that of the numbers. Both zeros have rank 0. */
static int64_t rank(struct float_format format, uint64_t bits)
{
    int64_t magnitude = (int64_t)(bits & (float_sign_bit(format) - 1));

    return bits & float_sign_bit(format) ? -magnitude : magnitude;
}

static uint64_t choose(struct arithmetic *how, uint64_t a, uint64_t b, bool least)
{
    struct number first = operand(how, a), second = operand(how, b);
    bool a_is_below = first.negative != second.negative
                          ? first.negative
                          : rank(how->format, a) < rank(how->format, b);

    if (is_nan(first))
        return is_nan(second) ? float_canonical_nan(how->format) : b;
    return is_nan(second) || a_is_below == least ? a : b;
}

uint64_t float_minimum(struct arithmetic *how, uint64_t a, uint64_t b)
{
    return choose(how, a, b, true);
}

uint64_t float_maximum(struct arithmetic *how, uint64_t a, uint64_t b)
{
    return choose(how, a, b, false);
}

/* `complaint` is what even a quiet NaN raises. */
static bool are_ordered(struct arithmetic *how, uint64_t a, uint64_t b, unsigned complaint)
{
    struct number first = operand(how, a), second = operand(how, b);
    bool ordered = !is_nan(first) && !is_nan(second);

    how->flags |= ordered ? 0 : complaint;
    return ordered;
}

bool float_equal(struct arithmetic *how, uint64_t a, uint64_t b)
{
    return are_ordered(how, a, b, 0) && rank(how->format, a) == rank(how->format, b);
}

bool float_less(struct arithmetic *how, uint64_t a, uint64_t b)
{
    return are_ordered(how, a, b, INVALID) && rank(how->format, a) < rank(how->format, b);
}

bool float_less_or_equal(struct arithmetic *how, uint64_t a, uint64_t b)
{
    return are_ordered(how, a, b, INVALID) && rank(how->format, a) <= rank(how->format, b);
}

/* Bits 0 to 7 run from minus infinity to infinity, with the zeros at 3 and 4. */
uint64_t float_class(struct float_format format, uint64_t a)
{
    struct number number = unpack(format, a);
    bool normal = a & infinity(format);
    int from_zero = (number.kind != ZERO) + normal + (number.kind == INFINITE);

    if (is_nan(number))
        return number.kind == SIGNALING_NAN ? 1U << 8 : 1U << 9;
    return 1U << (number.negative ? 3 - from_zero : 4 + from_zero);
}

/* ---- Conversions ---- */

uint64_t float_from_float(struct arithmetic *how, struct float_format from, uint64_t a)
{
    return pack(how, operand_in(how, from, a));
}

uint64_t float_from_integer(struct arithmetic *how, uint64_t value, bool is_signed)
{
    bool negative = is_signed && (int64_t)value < 0;

    return pack(how,
                (struct number){value ? FINITE : ZERO, negative, 0, negative ? -value : value});
}

uint64_t float_to_integer(struct arithmetic *how, uint64_t a, struct integer_type type)
{
    struct number number = unpack(how->format, a);
    bool negative = number.negative && !is_nan(number), inexact = false;
    uint64_t greatest = ones((int)type.bits - type.is_signed);
    uint64_t limit = !negative ? greatest : type.is_signed ? greatest + 1 : 0;
    bool within_reach = number.kind <= FINITE && number.exponent < 64;
    wide_t magnitude = within_reach ? round_to(number, 0, how->rounding, &inexact) : ~(wide_t)0;

    if (magnitude > limit) {
        how->flags |= INVALID;
        magnitude = limit;
    } else if (inexact) {
        how->flags |= INEXACT;
    }
    return (uint64_t)(negative ? -magnitude : magnitude);
}
