// The plain loops in C, for gcc to vectorise with libmvec.
//
// Each line of input is: formula, repeats, then "start end count" for three axes. Each line of output is
// the nanoseconds that all repeats took, and the sum of the magnitudes of the values.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "everyday.h"

typedef struct {
    double start, end;
    int count;
} Axis;

// The counters are ints, since AVX2 has no vector conversion from 64-bit integers.
#define OVER(name, index, axis)                                                                     \
    for (int index = 0; index < axis.count; index++)                                                \
        for (double name = axis.start + index * step(axis), *once = &name; once; once = NULL)
#define LOOP(name) \
    __attribute__((noinline)) static void name(Axis a, Axis b, Axis c, double *restrict out)
#define LINE(name, value) LOOP(name) { OVER(t, i, a) out[i] = value; }
#define PLANE(name, value) LOOP(name) { OVER(x, i, a) { OVER(y, j, b) out[j] = value; out += b.count; } }
#define SPACE(name, store, width) \
    LOOP(name) { OVER(x, i, a) OVER(y, j, b) { OVER(u, k, c) store; out += width * c.count; } }
#define VOLUME(name, value) SPACE(name, out[k] = value, 1)
#define SINGLE(name, value)                                                                         \
    LOOP(name) {                                                                                    \
        float *restrict row = (float *)out, start = b.start, stride = step(b);                      \
        for (int i = 0; i < a.count; i++, row += b.count)                                           \
            for (int j = 0; j < b.count; j++) {                                                     \
                float x = a.start + i * step(a), y = start + j * stride;                            \
                row[j] = value;                                                                     \
            }                                                                                       \
    }

static inline double step(Axis axis) { return (axis.end - axis.start) / (axis.count - 1); }

PLANE(task1, sin(x + y))
PLANE(task2, pow(1.3, x) * sin(y))
PLANE(task3, x * exp(-x * x - y * y))
PLANE(task4, pow(1.3, 1.2 * x - 1) * cos(1.5 * x) * sin(1.5 * y))
SPACE(task5, out[k] = pow(1.3, x) * sin(u * y), 1)
SPACE(task6, (out[3L * k] = x, out[3L * k + 1] = y, out[3L * k + 2] = pow(1.3, x) * sin(u * y)), 3)
PLANE(saddle, sin(x * y))
PLANE(gaussian, exp(-x * x + x * y - y * y))
LINE(damped, exp(-t / 5) * sin(40 * t))
LINE(chirp, sin(t * t))
PLANE(ripple, sin(sqrt(x * x + y * y)))
PLANE(cubic, x * x * x - 3 * x * y * y)
PLANE(waves, sin(x) + cos(y))
PLANE(spiral, atan2(y, x) + log(1 + x * x + y * y))
PLANE(nested, sin(30 * sin(x * y)))
PLANE(call_tan, tan(x * y))
PLANE(call_tanh, tanh(x * y))
PLANE(call_asin, asin(x * y))
PLANE(call_atan, atan(x * y))
PLANE(call_asinh, asinh(x * y))
PLANE(call_expm1, expm1(x * y))
PLANE(call_log, log(2 + x * y))
PLANE(call_cbrt, cbrt(x * y))
PLANE(call_pow, pow(2 + x * y, 1.7))
PLANE(call_erf, erf(3 * (x * y)))
EVERYDAY(LINE, PLANE, VOLUME, SINGLE)

#define ENTRY(name, width) {#name, name, width, 0}
#define DOUBLES(name, value) ENTRY(name, 1),
#define SINGLES(name, value) {#name, name, 1, 1},

static const struct {
    const char *name;
    void (*loop)(Axis, Axis, Axis, double *);
    size_t width;
    int is_single;
} FORMULAS[] = {
    ENTRY(task1, 1),  ENTRY(task2, 1),  ENTRY(task3, 1),    ENTRY(task4, 1),  ENTRY(task5, 1),
    ENTRY(task6, 3),  ENTRY(saddle, 1), ENTRY(gaussian, 1), ENTRY(damped, 1), ENTRY(chirp, 1),
    ENTRY(ripple, 1), ENTRY(cubic, 1),  ENTRY(waves, 1),    ENTRY(spiral, 1), ENTRY(nested, 1),
    ENTRY(call_tan, 1), ENTRY(call_tanh, 1), ENTRY(call_asin, 1), ENTRY(call_atan, 1), ENTRY(call_asinh, 1),
    ENTRY(call_expm1, 1), ENTRY(call_log, 1), ENTRY(call_cbrt, 1), ENTRY(call_pow, 1), ENTRY(call_erf, 1),
    EVERYDAY(DOUBLES, DOUBLES, DOUBLES, SINGLES)
};

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e9 + time.tv_nsec;
}

int main(void) {
    const size_t formulas = sizeof FORMULAS / sizeof *FORMULAS;
    char name[32];
    long repeats;
    Axis a, b, c;
    double *out = NULL;
    size_t capacity = 0;
    while (scanf("%31s %ld %lf %lf %d %lf %lf %d %lf %lf %d", name, &repeats, &a.start, &a.end, &a.count,
                 &b.start, &b.end, &b.count, &c.start, &c.end, &c.count) == 11) {
        size_t chosen = 0;
        while (chosen < formulas && strcmp(FORMULAS[chosen].name, name) != 0) chosen++;
        if (chosen == formulas) return 1;
        size_t len = FORMULAS[chosen].width * a.count * b.count * c.count;
        if (len > capacity && !(out = realloc(out, (capacity = len) * sizeof *out))) return 1;

        FORMULAS[chosen].loop(a, b, c, out);
        double begun = now();
        for (long repeat = 0; repeat < repeats; repeat++) {
            FORMULAS[chosen].loop(a, b, c, out);
            __asm__ volatile("" : : "r"(out) : "memory");
        }
        double taken = now() - begun, sum = 0;
        for (size_t index = 0; index < len; index++)
            sum += fabs(FORMULAS[chosen].is_single ? ((float *)out)[index] : out[index]);
        printf("%.0f %.17g\n", taken, sum);
        fflush(stdout);
    }
    free(out);
    return 0;
}
