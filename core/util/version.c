/* What a build is: its version, and the arithmetic without which it must not be made. */
#include <float.h>

#include "core/chordbench.h"

/* A missing value is NaN, and proved bounds count on the order of their operations. */
#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__) ||             \
    defined(__RECIPROCAL_MATH__) || (defined(__GCC_IEC_559) && __GCC_IEC_559 == 0)
#error "chordbench needs IEEE arithmetic; take -Ofast, -ffast-math and their parts out of CFLAGS"
#endif

/* Bounds allow each operation an error of LDBL_EPSILON, and need every int64_t to be exact. A pair
 * of doubles, with 106 digits, does not round in that way. */
#if LDBL_MANT_DIG != 64 && LDBL_MANT_DIG != 113
#error "chordbench needs an IEEE long double of 80 or 128 bits; on POWER, add -mabi=ieeelongdouble"
#endif

const char *cb_version(void) {
    return CB_VERSION;
}
