#include <cstdio>
#include <iostream>
#include <string>
#include <vector>

class Kmp {
public:
    explicit Kmp(const std::string& pat) : p(pat), fail(pat.size() + 1, 0) {
        for (size_t j = 1; j < p.size(); ++j) fail[j + 1] = go(fail[j], p[j]);
    }

    size_t go(size_t q, char ch) const {
        while (q != 0 && (q == p.size() || p[q] != ch)) q = fail[q];
        return p[q] == ch ? q + 1 : 0;
    }

    bool done(size_t q) const { return q == p.size(); }

private:
    std::string p;
    std::vector<size_t> fail;
};

int main() {
    std::string txt, pat;
    std::cin >> txt >> pat;
    const Kmp kmp(pat);
    std::string buf;
    size_t q = 0, pos = 0, cnt = 0;
    for (char ch : txt) {
        q = kmp.go(q, ch);
        ++pos;
        if (!kmp.done(q)) continue;
        if (cnt++) buf += ' ';
        buf += std::to_string(pos - pat.size());
    }
    std::printf("%zu\n%s\n", cnt, buf.c_str());
}
