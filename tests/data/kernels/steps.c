// Reads lines of "P precision x sin_x", the last two in hexadecimal, and prints S(x) for each.
// It fails if the result differs where it shares its place with an argument.
#include <stdio.h>

#include "p1.h"
#include "p1024.h"
#include "p37.h"
#include "p4.h"
// A header may come twice.
#include "p4.h"

static int same(mpfr_srcptr a, mpfr_srcptr b)
{
    return mpfr_equal_p(a, b) || (mpfr_nan_p(a) && mpfr_nan_p(b));
}

int main(void)
{
    int terms, failed = 0;
    long precision;
    while (scanf("%d %ld", &terms, &precision) == 2) {
        void (*step)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr) =
            terms == 1 ? pifix_step_p1 : terms == 4 ? pifix_step_p4 : terms == 37 ? pifix_step_p37 : pifix_step_p1024;
        mpfr_t x, s, result, shared;
        mpfr_inits2(precision, x, s, result, shared, (mpfr_ptr)0);
        failed |= !mpfr_inp_str(x, stdin, 16, MPFR_RNDN) || !mpfr_inp_str(s, stdin, 16, MPFR_RNDN);
        step(result, x, s);
        failed |= mpfr_get_prec(result) != precision;
        mpfr_out_str(stdout, 16, 0, result, MPFR_RNDN);
        putchar('\n');

        mpfr_set(shared, x, MPFR_RNDN);
        step(shared, shared, s);
        failed |= !same(shared, result);
        mpfr_set(shared, s, MPFR_RNDN);
        step(shared, x, shared);
        failed |= !same(shared, result);
        step(result, s, s);
        step(s, s, s);
        failed |= !same(s, result);
        mpfr_clears(x, s, result, shared, (mpfr_ptr)0);
    }
    mpfr_free_cache();
    return failed;
}
