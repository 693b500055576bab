/* libgcc's software floating point: points of the Mandelbrot set. */
#include "workload.h"

uint32_t work(uint32_t rounds) {
  uint32_t seed = 6, sum = 0;
  while (rounds--) {
    double real = next_random(&seed) / 1.5e9 - 2, imaginary = next_random(&seed) / 4e9, x = 0, y = 0;
    for (int step = 0; step < 100 && x * x + y * y < 4; step++, sum++) {
      double next = x * x - y * y + real;
      y = 2 * x * y + imaginary;
      x = next;
    }
  }
  return sum;
}
