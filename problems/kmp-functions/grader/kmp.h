#ifndef KMP_H
#define KMP_H

#ifdef __cplusplus

#include <string>
#include <vector>

// Returns F(0), ..., F(m-1): the length of the longest border of each prefix of the pattern.
std::vector<int> failure_function(const std::string &pattern);

// Returns every position at which the pattern occurs in the text, in ascending order.
std::vector<int> kmp_search(const std::string &text, const std::string &pattern,
                            const std::vector<int> &failure);

#else

// Sets failure[0], ..., failure[m - 1] to the length of the longest border of each prefix.
void failure_function(const char *pattern, int m, int *failure);

// Puts every position at which the pattern occurs in the text into positions, in ascending
// order, and returns how many there are. There is room for n of them.
int kmp_search(const char *text, int n, const char *pattern, int m, const int *failure,
               int *positions);

#endif

#endif
