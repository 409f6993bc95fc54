static double mcrm_mod(double x, double y) {
    const double rest = fmod(x, y);
    return rest == 0 || (rest < 0) == (y < 0) ? copysign(rest, y) : rest + y;
}

static double mcrm_sinpi(double x) {
    const double turns = fmod(fabs(x), 2), rest = turns < 1 ? turns : turns - 1;
    const double size = sin(3.141592653589793 * (rest > 0.5 ? 1 - rest : rest));
    return copysign(1, x) * (turns < 1 ? size : 0 - size);
}

static double mcrm_cospi(double x) {
    const double turns = fmod(fabs(x), 2), rest = turns > 1 ? 2 - turns : turns;
    return sin(3.141592653589793 * (0.5 - rest));
}

static int mcrm_is_order(double n, double least, double most) {
    return n >= least && n <= most && floor(n) == n;
}

static double mcrm_sinc_derivative(double n, double x) {
    const double waves[4] = {sin(x), cos(x), -sin(x), -cos(x)};
    double value = 0;
    int k;
    if (!mcrm_is_order(n, 0, 64)) return NAN;
    if (isinf(x)) return 0;
    if (fabs(x) > n) {
        for (k = 0; k <= n; k++) value = (waves[k % 4] - k * value) / x;
    } else {
        for (k = 3 * (int)n + 30; k > n; k--) value = (waves[k % 4] - x * value) / k;
    }
    return value;
}

static double mcrm_sech(double x) {
    const double small = exp(-fabs(x));
    return 2 * small / (1 + small * small);
}

static double mcrm_erfcx(double x) {
    double sum = 1;
    int k;
    if (x < -27) return INFINITY;
    if (x < 25) return exp(x * x) * (1 + fma(x, x, -x * x)) * erfc(x);
    for (k = 17; k > 0; k -= 2) sum = 1 - k * sum / (2 * x * x);
    return 0.5641895835477563 * sum / x;
}

static double mcrm_erfcx_derivative(double n, double x) {
    double value = mcrm_erfcx(x), other = -1.1283791670955126, next;
    int k;
    if (!mcrm_is_order(n, 0, 64) || isnan(x)) return NAN;
    if (n == 0 || x * sqrt(8 * n) < 1) {
        for (k = 0; k < n; k++) next = 2 * x * value + (k ? 2 * k : 1) * other, other = value, value = next;
        return value;
    }
    for (other = 0, k = (int)pow(sqrt(n) + 16 / x + 4, 2); k > 0; k--) {
        other = 2 * k / (2 * x + other);
        if (k <= n) value *= -other;
    }
    return value;
}

static double mcrm_erfinv(double x) {
    const double size = fabs(x);
    double y = size > 0.5 ? sqrt(-log(1 - size)) : 0;
    int k;
    if (size == 1) return x * INFINITY;
    for (k = 0; k < 7; k++) {
        y += 0.886226925452758 * (size > 0.5 ? log(erfc(y) / (1 - size)) * mcrm_erfcx(y) : (size - erf(y)) * exp(y * y));
    }
    return copysign(y, x);
}

static double mcrm_normal_cdf(double x) {
    const double high = -x * 0.7071067811865476, low = fma(-x, 0.7071067811865476, -high) + x * 4.833646656726457e-17;
    return 0.5 * (erfc(high) - (fabs(x) < 40 ? low * 1.1283791670955126 * exp(-high * high) : 0));
}

static double mcrm_gamma(double x) {
    double product = 1;
    if (!mcrm_is_order(x, 1, 23)) return tgamma(x);
    while (--x > 1) product *= x;
    return product;
}

static double mcrm_zeta(int n, double x) {
    static const double bernoulli[] = {1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510};
    const double far = x + (n + 14);
    double factor = pow(far, -n - 1), sum = factor / 2 + (n ? pow(far, -n) / n : -log(far));
    int k;
    for (factor *= (n + 1) / (2 * far), k = 1; k <= 8; k++) {
        sum += bernoulli[k - 1] * factor;
        factor *= (n + 2.0 * k) * (n + 2 * k + 1) / ((2 * k + 1) * (2 * k + 2) * far * far);
    }
    for (k = n + 13; k >= 0; k--) sum += pow(x + k, -n - 1);
    return sum;
}

static double mcrm_polygamma(double n, double x) {
    double sign, negative_terms;
    if (!mcrm_is_order(n, 0, 64)) return NAN;
    sign = fmod(n, 2) == 0 ? -1 : 1;
    if (x == 0 && n == 0) return -1 / x;
    if (!(x <= 0)) return sign * mcrm_gamma(n + 1) * mcrm_zeta((int)n, x);
    if (floor(x) == x) return sign > 0 ? INFINITY : NAN;
    negative_terms = mcrm_zeta((int)n, floor(x) + 1 - x) - mcrm_zeta((int)n, 1 - x);
    return mcrm_gamma(n + 1) * (sign * mcrm_zeta((int)n, x - floor(x)) + negative_terms);
}

static double mcrm_digamma(double x) {
    return mcrm_polygamma(0, x);
}

static double mcrm_beta(double a, double b) {
    const double small = fmin(a, b), large = fmax(a, b), sum = a + b;
    double signs = 1, rest = 0;
    int k;
    if (isnan(sum) || mcrm_is_order(a, -INFINITY, 0) || mcrm_is_order(b, -INFINITY, 0)) return NAN;
    if (a == 1 || b == 1) return 1 / (a * b);
    if (mcrm_is_order(sum, -INFINITY, 0)) return 0;
    if (fabs(a) + fabs(b) < 170) {
        const double lost = fabs(a) < fabs(b) ? (b - sum) + a : (a - sum) + b;
        const double correction = lost == 0 ? 1 : 1 - lost * mcrm_digamma(sum);
        return mcrm_gamma(large) / mcrm_gamma(sum) * mcrm_gamma(small) * correction;
    }
    for (k = 0; k < 3; k++) {
        const double x = k == 0 ? a : k == 1 ? b : sum;
        if (x < 0 && fmod(floor(x), 2) != 0) signs = -signs;
    }
    if (large < 80 || sum < 80) return signs * exp(lgamma(a) + lgamma(b) - lgamma(sum));
    for (k = 0; k < 2; k++) {
        const double x = k ? sum : large, square = 1 / (x * x);
        rest = (1.0 / 12 - square * (1.0 / 360 - square / 1260)) / x - rest;
    }
    return signs * exp(lgamma(small) - small * log(large) + (small - (sum - 0.5) * log1p(small / large)) - rest);
}

static double mcrm_bessel_j(double n, double x) {
#ifndef __cplusplus
    extern double jn(int, double);
#endif
    return mcrm_is_order(n, -10000, 10000) ? jn((int)n, x) : NAN;
}

static double mcrm_bessel_y(double n, double x) {
#ifndef __cplusplus
    extern double yn(int, double);
#endif
    return mcrm_is_order(n, -10000, 10000) ? yn((int)n, x) : NAN;
}

static double mcrm_modified(int is_regular, double n, double x) {
    /* K of order 0 and 1 by the trapezoidal rule on its integral, then the ratios x K(k + 1)/K(k), and I by the Wronskian. */
    double step = 0.125, value = 0.5, ratio = 0.5 * x, term = 1, below = 0, shift;
    int k, twos = 0, own, power;
    if (!mcrm_is_order(n, 0, 10000) || !(x >= 0)) return NAN;
    if (x == 0 || x > 1e5) return (x == 0) == is_regular ? n + x == 0 : INFINITY;
    while (step * step * x > 0.2) step /= 2;
    for (k = 1; term > 1e-20; k++) {
        const double half = sinh(k * step / 2), rise = 2 * (x * half) * half;
        term = exp(-rise), value += term, ratio += term * (x + rise);
    }
    ratio /= value, value *= step;
    for (k = 1; k <= n; k++) {
        value = frexp(value * ratio / frexp(x, &power), &own), twos += own - power;
        ratio = 2 * k + x * x / ratio;
    }
    shift = floor(x * 1.4426950408889634), twos -= (int)shift;
    value *= exp(fma(shift, 2.3190468138462996e-17, fma(shift, 0.6931471805599453, -x)));
    if (!is_regular) return ldexp(value, twos);
    for (k = (int)sqrt(n * n + 40 * x) + 10; k > n; k--) below = x / (2 * k + x * below);
    return fmax(n == 0, ldexp(1 / (value * (ratio + x * below)), -twos));
}

static double mcrm_bessel_i(double n, double x) {
    return (fmod(n, 2) == 0 ? 1 : copysign(1, x)) * mcrm_modified(1, fabs(n), fabs(x));
}

static double mcrm_bessel_k(double n, double x) {
    return mcrm_modified(0, fabs(n), x);
}

static double mcrm_gegenbauer(double n, double a, double x, double value) {
    double lower = 0, next;
    int k;
    if (!mcrm_is_order(n, -20000, 10000) || isnan(x)) return NAN;
    for (k = 0; k < n; k++) next = (2 * (k + a) * x * value - (k - 1 + 2 * a) * lower) / (k + 1), lower = value, value = next;
    return n < 0 ? 0 : value;
}

static double mcrm_legendre(double n, double m, double x) {
    const double side = sqrt((1 - x) * (1 + x));
    double value = 1, difference = 0;
    int k;
    if (!mcrm_is_order(n, -10000, 10000) || !mcrm_is_order(m, -10000, 10000) || (m != 0 && isnan(side))) return NAN;
    n = fmax(n, -n - 1);
    if (m == 0 && fabs(x) >= 0.5) {
        for (k = 0; k < n; k++) difference = ((2 * k + 1) * (fabs(x) - 1) * value + k * difference) / (k + 1), value += difference;
        return x < 0 && fmod(n, 2) != 0 ? -value : value;
    }
    for (k = (int)fmin(fabs(m), n); k > 0; k--) value = value * (side * (2 * k - 1)) / (m < 0 ? (n + k) * (n - k + 1) : -1);
    return mcrm_gegenbauer(n - fabs(m), fabs(m) + 0.5, x, value);
}

static double mcrm_chebyshev(double n, double x) {
    const double size = fabs(x);
    double value = 1, other = size < 0.5 ? size : 1 - size, next;
    int k;
    if (!mcrm_is_order(n, -10000, 10000) || isnan(x)) return NAN;
    for (k = 0; k < fabs(n); k++) {
        if (size < 0.5) next = 2 * size * value - other, other = value, value = next;
        else other += 2 * (size - 1) * value, value += other;
    }
    return fmod(n, 2) == 0 ? value : copysign(1, x) * value;
}

static double mcrm_hermite(double n, double x) {
    double value = 1, lower = 0, next;
    int k;
    if (!mcrm_is_order(n, 0, 10000) || isnan(x)) return NAN;
    for (k = 0; k < n; k++) next = 2 * x * value - 2 * k * lower, lower = value, value = next;
    return value;
}

static double mcrm_laguerre(double n, double a, double x) {
    double value = 1, difference = 1;
    int k;
    if (!mcrm_is_order(n, -10000, 10000) || isnan(x) || !(a > -1)) return NAN;
    for (k = 0; k < n; k++) difference = ((k + a) * difference - x * value) / (k + 1), value += difference;
    return n < 0 ? 0 : value;
}
