/* Fibonacci numbers, Takeuchi's function and the queens problem. */
#include "workload.h"

__attribute__((noinline)) static uint32_t fibonacci(uint32_t n) {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

__attribute__((noinline)) static int takeuchi(int x, int y, int z) {
  return y < x ? takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y)) : z;
}

__attribute__((noinline)) static uint32_t queens(uint32_t all, uint32_t columns, uint32_t left, uint32_t right) {
  uint32_t count = columns == all;
  for (uint32_t free = all & ~(columns | left | right); free; free &= free - 1) {
    uint32_t place = free & -free;
    count += queens(all, columns | place, (left | place) << 1, (right | place) >> 1);
  }
  return count;
}

uint32_t work(uint32_t rounds) {
  uint32_t sum = 0;
  while (rounds--) sum = sum * 31 + fibonacci(23 + (rounds & 1)) + takeuchi(18, 12, 6 - (rounds & 1)) + queens(0x3FF, 0, 0, 0);
  return sum;
}
