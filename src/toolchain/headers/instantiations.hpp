// The end of the precompiled <bits/stdc++.h>.
//
// GCC writes a precompiled header before it instantiates the function templates that the header's
// own inline functions use, and so instantiates them again for every source. This file moves a
// part of that work into the header. It declares only reserved names, and adds no code.

// Evaluating a function at compile time makes GCC instantiate it at once.
#if __cpp_lib_constexpr_string >= 201907L && __cpp_lib_constexpr_vector >= 201907L
namespace __judge {

// The library's literals and paths use strings of all five character types.
template <class _Char> constexpr bool __use_string() {
    using _String = std::basic_string<_Char>;
    _Char __letters[40] = {};
    for (int __i = 0; __i < 39; __i++) __letters[__i] = 'a';
    _String __counted(__letters, 39), __copied(__counted), __moved(std::move(__copied));
    _String __ranged(__counted.data(), __counted.data() + 30), __text;
    __text.resize(100);
    __text.assign(__letters, 39);
    __text.append(__letters, 3);
    __text.clear();
    return __text.empty() && __counted.c_str()[0] == __moved.front()
        && std::basic_string_view<_Char>(__ranged).size() == __ranged.length();
}

// Most solutions use the next two.
constexpr bool __use_narrow_string() {
    const char *__letters = "more letters than a short string holds";
    std::string __word(__letters), __text(3, 'a');
    __text = __word;
    __text = __word + __letters + __word;
    __text = __word + __word + 'a';
    __text += 'a';
    __text += __word;
    __text += __letters;
    return __text.substr(1, 2) != __word && __text[0] == *__word.begin();
}

constexpr bool __use_vector() {
    int __one = 1;
    std::vector<int> __zeros(3), __ones(3, __one), __numbers;
    __numbers.push_back(__one);
    __numbers.push_back(2);
    for (int __number : __numbers) __one += __number;
    return __zeros.size() == 3 && __ones[0] == __numbers.front() && !__numbers.empty();
}

static_assert(__use_string<char>() && __use_string<wchar_t>() && __use_string<char8_t>());
static_assert(__use_string<char16_t>() && __use_string<char32_t>());
static_assert(__use_narrow_string() && __use_vector());

}
#endif

// <cmath> uses its special functions, such as Bessel's, for float and long double. Declared
// extern, they are not instantiated. A source that calls one fails to link, and is built plainly.
#if _GLIBCXX_USE_STD_SPEC_FUNCS
#define __JUDGE_LEAVE_OUT(_Real) \
    extern template _Real std::__detail::__assoc_legendre_p(unsigned, unsigned, _Real, _Real); \
    extern template _Real std::__detail::__comp_ellint_1(_Real); \
    extern template _Real std::__detail::__comp_ellint_2(_Real); \
    extern template _Real std::__detail::__comp_ellint_3(_Real, _Real); \
    extern template _Real std::__detail::__cyl_bessel_i(_Real, _Real); \
    extern template _Real std::__detail::__cyl_bessel_j(_Real, _Real); \
    extern template _Real std::__detail::__cyl_bessel_k(_Real, _Real); \
    extern template _Real std::__detail::__cyl_neumann_n(_Real, _Real); \
    extern template _Real std::__detail::__ellint_1(_Real, _Real); \
    extern template _Real std::__detail::__ellint_2(_Real, _Real); \
    extern template _Real std::__detail::__ellint_3(_Real, _Real, _Real); \
    extern template _Real std::__detail::__expint(_Real); \
    extern template _Real std::__detail::__riemann_zeta(_Real); \
    extern template _Real std::__detail::__sph_bessel(unsigned, _Real); \
    extern template _Real std::__detail::__sph_legendre(unsigned, unsigned, _Real); \
    extern template _Real std::__detail::__sph_neumann(unsigned, _Real); \
    extern template void std::__detail::__airy(_Real, _Real &, _Real &, _Real &, _Real &); \
    extern template _Real std::__detail::__conf_hyperg(_Real, _Real, _Real); \
    extern template _Real std::__detail::__hyperg(_Real, _Real, _Real, _Real);
__JUDGE_LEAVE_OUT(float)
__JUDGE_LEAVE_OUT(long double)
#undef __JUDGE_LEAVE_OUT
#endif
