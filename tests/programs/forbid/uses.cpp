#pragma GCC optimize("O3,inline")
#include <algorithm>
#include <cstring>
#include <string>
#define SEARCH strstr
using std::search;
template <class Text> auto first(Text text) { return text.find("x"); } // std::string::find
int main(int count, char **words) {
    std::string text = *words;
    count += !SEARCH(*words, *words); // strstr
    const char *(*pointer)(const char *, const char *) = &std::strstr; // strstr
    count += !search(words, words + 1, words, words + 1); // std::search
    count += std::string_view("ab").find('b'); // std::string_view::find
    count += [&] { return text.rfind(text); }(); // std::string::rfind
#ifndef __clang__
    count += std::ranges::search(text, text).empty(); // std::ranges::search
#endif
    return count + first(text) + !pointer;
}
