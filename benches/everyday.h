// The formulas of src/bin/everyday.rs, for peer.c to include. `cosine` keeps gcc from joining a sine and a cosine into a scalar sincos.

double cosine(double) __asm__("cos") __attribute__((const, nothrow, leaf, simd("notinbranch")));

#define EVERYDAY(LINE, PLANE, VOLUME, SINGLE) \
    PLANE(diffraction, pow(sin(sqrt(x * x + y * y)) / sqrt(x * x + y * y), 2)) \
    PLANE(gabor_patch, exp(-pow(0.6 * x + 0.8 * y, 2) / 18 - pow(0.6 * y - 0.8 * x, 2) / 50) * cosine(2 * (0.6 * x + 0.8 * y))) \
    PLANE(two_sources, cosine(12 * sqrt(pow(x - 1, 2) + y * y)) + cosine(12 * sqrt(pow(x + 1, 2) + y * y))) \
    PLANE(zone_plate, 0.5 + 0.5 * cosine(40 * (x * x + y * y))) \
    PLANE(star_profile, pow(1 + (pow(x - 2, 2) + pow(y - 5, 2)) / 9, -1.5)) \
    LINE(double_slit, pow(sin(30 * sin(t)) / (30 * sin(t)), 2) * pow(cosine(150 * sin(t)), 2)) \
    LINE(modulated_tone, sin(2 * M_PI * 220 * t + 3 * sin(2 * M_PI * 330 * t))) \
    LINE(sweep, sin(2 * M_PI * 60 * (exp(t / 3) - 1))) \
    LINE(plucked_string, exp(-t / 2) * (sin(392 * M_PI * t) + sin(784 * M_PI * t) / 2 + sin(1176 * M_PI * t) / 4)) \
    LINE(overdrive, tanh(4 * sin(2 * M_PI * 110 * t))) \
    LINE(blackman_window, 0.42 - 0.5 * cosine(2 * M_PI * t) + 0.08 * cosine(4 * M_PI * t)) \
    PLANE(option_delta, 0.5 + 0.5 * erf((log(x / 80) + 0.05 * y) / (0.25 * sqrt(2 * y)))) \
    PLANE(annuity, (1 - pow(1 + x, -y)) / x) \
    PLANE(lognormal, exp(-pow(log(y), 2) / (2 * x * x)) / (y * x * sqrt(2 * M_PI))) \
    VOLUME(torus, sqrt(pow(sqrt(x * x + u * u) - 0.6, 2) + y * y) - 0.2) \
    VOLUME(gyroid, sin(x) * cosine(y) + sin(y) * cosine(u) + sin(u) * cosine(x)) \
    VOLUME(blended_spheres, -log(exp(-8 * sqrt(pow(x - 0.3, 2) + y * y + u * u)) + exp(-8 * sqrt(x * x + pow(y - 0.4, 2) + pow(u + 0.2, 2)))) / 8) \
    PLANE(ackley, 22.7 - 20 * exp(-0.2 * sqrt((x * x + y * y) / 2)) - exp((cosine(2 * M_PI * x) + cosine(2 * M_PI * y)) / 2)) \
    PLANE(himmelblau, pow(x * x + y - 11, 2) + pow(x + y * y - 7, 2)) \
    PLANE(dipole, 1 / sqrt(pow(x - 0.5, 2) + y * y) - 1 / sqrt(pow(x + 0.7, 2) + pow(y - 0.1, 2))) \
    PLANE(heat_kernel, exp(-y * y / (4 * x)) / sqrt(4 * M_PI * x)) \
    PLANE(fermi_level, 1 / (exp((y - 5) / x) + 1)) \
    PLANE(rose, sqrt(x * x + y * y) - 1 - 0.3 * cosine(7 * atan2(y, x))) \
    PLANE(soliton, 2 / pow(cosh(y - 4 * x), 2)) \
    SINGLE(single_ripple, sinf(sqrtf(x * x + y * y))) \
    SINGLE(single_spiral, atan2f(y, x) + logf(1 + x * x + y * y)) \
    SINGLE(single_tanh, tanhf(x * y)) \
    SINGLE(single_power, powf(2 + x * y, 1.7f)) \
    SINGLE(single_decay, expf(-sqrtf(x * x + y * y)))
