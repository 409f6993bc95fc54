// The work of src/bin/reals.rs on CORE::Expr. It reads a task and its numbers, and prints its fewest seconds and the sum of its signs.

#include <CGAL/CORE_Expr.h>

#include <chrono>
#include <iostream>
#include <string>
#include <vector>

using CORE::BigRat;
using CORE::Expr;

// Gaussian elimination, with the first pivot that is not zero.
static int determinant_sign(const BigRat *entries, int order) {
    std::vector<Expr> m(entries, entries + order * order);
    int sign = 1;
    for (int k = 0; k < order; k++) {
        int pivot = k;
        while (pivot < order && m[pivot * order + k].sign() == 0) pivot++;
        if (pivot == order) return 0;
        if (pivot != k) {
            for (int j = k; j < order; j++) std::swap(m[k * order + j], m[pivot * order + j]);
            sign = -sign;
        }
        sign *= m[k * order + k].sign();
        for (int i = k + 1; i < order; i++) {
            Expr factor = m[i * order + k] / m[k * order + k];
            for (int j = k + 1; j < order; j++) m[i * order + j] -= factor * m[k * order + j];
        }
    }
    return sign;
}

int main() {
    int order;
    std::cin >> order;
    std::vector<BigRat> numbers;
    for (std::string text; std::cin >> text;) {
        std::size_t slash = text.find('/');
        numbers.emplace_back(CORE::BigInt(text.substr(0, slash)), CORE::BigInt(slash == std::string::npos ? "1" : text.substr(slash + 1)));
    }
    double least = 1e9;
    long total = 0;
    for (int run = 0; run < (order == 0 ? 1 : 9); run++) {
        auto begun = std::chrono::steady_clock::now();
        total = 0;
        if (order == 0) {
            Expr x(numbers[0]), y(numbers[1]);
            total = (sqrt(x) + sqrt(y) - sqrt(x + y + 2 * sqrt(x * y))).sign();
        }
        for (std::size_t at = 0; order > 0 && at < numbers.size(); at += order * order) total += determinant_sign(&numbers[at], order);
        least = std::min(least, std::chrono::duration<double>(std::chrono::steady_clock::now() - begun).count());
    }
    std::cout << least << ' ' << total << '\n';
}
