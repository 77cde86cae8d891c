// Follows a preamble on trial. Its assembly shows which options the preamble's pragmas have set,
// and which of their macros a source sees. The names are reserved, so no macro can change them.
double __judge_sum(const double *__values, long __count) {
    double __sum = 0;
    for (long __i = 0; __i < __count; __i++) __sum += __values[__i] / 3;
    return __sum;
}

signed __judge_bits(unsigned __word) { return __builtin_popcount(__word) + __builtin_clz(__word); }

#define __JUDGE_QUOTE(...) #__VA_ARGS__
#define __JUDGE_EXPAND(...) __JUDGE_QUOTE(__VA_ARGS__)
const void *__judge_macros = __JUDGE_EXPAND(
    __OPTIMIZE__ __OPTIMIZE_SIZE__ __NO_INLINE__ __FAST_MATH__ __FINITE_MATH_ONLY__
    __NO_MATH_ERRNO__ __NO_SIGNED_ZEROS__ __NO_TRAPPING_MATH__ __ASSOCIATIVE_MATH__
    __RECIPROCAL_MATH__ __ROUNDING_MATH__ __SUPPORT_SNAN__
    __SSE4_2__ __AVX__ __AVX2__ __FMA__ __BMI2__ __POPCNT__);
