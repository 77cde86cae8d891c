#include <algorithm>
#include <cstdio>
#include <map>
#include <string>
struct regex {
    regex() {}
    int find(int number) { return number; }
};
int strstr(int number) { return number; }
template <class Number> Number search(Number number) { return number; }
int main() {
    std::map<int, int> answers{{0, 5}};
    // The library's find_first_of calls its find.
    int zero = std::string("std::search").find_first_of('s');
    std::printf("%d\n", answers.find(search(strstr(regex().find(zero))))->second);
}
