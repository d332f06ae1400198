// Arithmetic that computes only the bits that can reach the result. It is the same for every P.
//
// A damping of k marks a value that is multiplied by s^k, at least, on its way into the result.
// Each operation chooses the precision of its target, which may be one of its operands.
#ifndef PIFIX_FALLING_PRECISION
#define PIFIX_FALLING_PRECISION

#include <stdint.h>

typedef struct {
    int64_t most_bits;     // No value needs more bits than this.
    int64_t last_place;    // The exponent of the last bit of the result that matters.
    int64_t leading_zeros; // |s| < 2^-leading_zeros.
} pifix_arithmetic;

typedef struct {
    uint64_t weight;
    mpfr_srcptr value;
} pifix_term;

static inline int64_t pifix_clamp(int64_t value, int64_t least, int64_t most)
{
    return value < least ? least : value > most ? most : value;
}

// An e with |value| < 2^e. It stops at 2^40 in size, so that no sum of exponents overflows.
static inline int64_t pifix_exponent(mpfr_srcptr value)
{
    const int64_t limit = INT64_C(1) << 40;
    return mpfr_regular_p(value) ? pifix_clamp(mpfr_get_exp(value), -limit, limit) : -limit;
}

// Enough to find series(s) within 2^-(precision + 11) max(|x|, |s|), where |s| <= 1.
static inline pifix_arithmetic pifix_arithmetic_for(mpfr_srcptr x, mpfr_srcptr s, mpfr_prec_t precision)
{
    // The rounding errors of P terms add up to less than P^2 units.
    const int64_t guard_bits = 32;
    const int64_t of_x = pifix_exponent(x), of_s = pifix_exponent(s);
    pifix_arithmetic arithmetic;
    arithmetic.most_bits = pifix_clamp(precision + guard_bits, MPFR_PREC_MIN, MPFR_PREC_MAX);
    arithmetic.last_place = (of_x > of_s ? of_x : of_s) - arithmetic.most_bits;
    arithmetic.leading_zeros = of_s < 0 ? -of_s : 0;
    return arithmetic;
}

// The bits that matter in a value below 2^exponent.
static inline mpfr_prec_t pifix_precision(const pifix_arithmetic *arithmetic, int64_t exponent, int damping)
{
    const int64_t last_place = arithmetic->last_place + damping * arithmetic->leading_zeros;
    return pifix_clamp(exponent - last_place, MPFR_PREC_MIN, arithmetic->most_bits);
}

// MPFR reads all of an operand, however short the result is.
static inline void pifix_init_shortened(mpfr_ptr copy, mpfr_srcptr value, mpfr_prec_t precision)
{
    mpfr_init2(copy, pifix_clamp(precision, MPFR_PREC_MIN, mpfr_get_prec(value)));
    mpfr_set(copy, value, MPFR_RNDN);
}

static inline void pifix_square(const pifix_arithmetic *arithmetic, mpfr_ptr target, mpfr_srcptr a, int damping)
{
    const mpfr_prec_t precision = pifix_precision(arithmetic, 2 * pifix_exponent(a), damping);
    mpfr_t short_a;
    pifix_init_shortened(short_a, a, precision);
    mpfr_set_prec(target, precision);
    mpfr_sqr(target, short_a, MPFR_RNDN);
    mpfr_clear(short_a);
}

static inline void pifix_product(const pifix_arithmetic *arithmetic, mpfr_ptr target, mpfr_srcptr a,
                                 mpfr_srcptr b, int damping)
{
    const mpfr_prec_t precision = pifix_precision(arithmetic, pifix_exponent(a) + pifix_exponent(b), damping);
    mpfr_t short_a, short_b;
    pifix_init_shortened(short_a, a, precision);
    pifix_init_shortened(short_b, b, precision);
    mpfr_set_prec(target, precision);
    mpfr_mul(target, short_a, short_b, MPFR_RNDN);
    mpfr_clear(short_a);
    mpfr_clear(short_b);
}

// Sets word, which has 64 bits, to number, and returns its length in bits. It goes by halves, since
// an unsigned long has only 32 bits on some systems.
static inline int64_t pifix_set_word(mpfr_ptr word, uint64_t number)
{
    mpfr_set_ui_2exp(word, number >> 32, 32, MPFR_RNDN);
    mpfr_add_ui(word, word, number & 0xFFFFFFFF, MPFR_RNDN);
    return pifix_exponent(word);
}

// The sum of weight * value over the terms, divided by divisor.
static inline void pifix_weighted_sum(const pifix_arithmetic *arithmetic, mpfr_ptr target,
                                      const pifix_term *terms, int count, uint64_t divisor, int damping)
{
    mpfr_t weight, below, scaled, sum;
    mpfr_init2(weight, 64);
    mpfr_init2(below, 64);
    mpfr_init2(scaled, MPFR_PREC_MIN);
    const int64_t shrink = pifix_set_word(below, divisor) - 1;

    mpfr_prec_t longest = MPFR_PREC_MIN;
    for (int i = 0; i < count; i++) {
        const int64_t exponent = pifix_exponent(terms[i].value) + pifix_set_word(weight, terms[i].weight);
        const mpfr_prec_t precision = pifix_precision(arithmetic, exponent - shrink, damping);
        longest = precision > longest ? precision : longest;
    }
    mpfr_init2(sum, longest);
    mpfr_set_zero(sum, 1);
    for (int i = 0; i < count; i++) {
        const int64_t exponent = pifix_exponent(terms[i].value) + pifix_set_word(weight, terms[i].weight);
        mpfr_set_prec(scaled, pifix_precision(arithmetic, exponent - shrink, damping));
        mpfr_mul(scaled, terms[i].value, weight, MPFR_RNDN);
        mpfr_add(sum, sum, scaled, MPFR_RNDN);
    }
    if (divisor != 1) {
        mpfr_div(sum, sum, below, MPFR_RNDN);
    }
    mpfr_swap(target, sum);
    mpfr_clear(weight);
    mpfr_clear(below);
    mpfr_clear(scaled);
    mpfr_clear(sum);
}

#endif
