/* libgcc's software division: greatest common divisors, digits in odd bases, and 64-bit remainders. */
#include "workload.h"

uint32_t work(uint32_t rounds) {
  uint32_t seed = 3, sum = 0;
  while (rounds--) {
    uint32_t a = next_random(&seed), b = next_random(&seed) | 1;
    sum += (uint64_t)a * a % b;
    for (int32_t rest = a >> 1, base = 3 + (b >> 27); rest; rest /= base) sum += rest % base;
    while (b) {
      uint32_t rest = a % b;
      a = b;
      b = rest;
    }
    sum = sum * 31 + a;
  }
  return sum;
}
