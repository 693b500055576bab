/* newlib's memset, memcpy and memmove, on blocks that fit the cache and on blocks that do not. */
#include <string.h>

#include "workload.h"

#define LARGE (1 << 18)

static uint32_t from[LARGE / 4], to[LARGE / 4];

uint32_t work(uint32_t rounds) {
  uint32_t seed = 4, sum = 0;
  while (rounds--) {
    memset(from, rounds, LARGE);
    for (int change = 0; change < 64; change++) from[next_random(&seed) >> 16] = seed;
    memcpy(to, from, LARGE);
    for (int piece = 0; piece < 64; piece++) memmove(to + piece, to + piece + 512, 4096);
    memcpy((char *)from + 1, to, 8191);
    for (int at = 0; at < LARGE / 4; at += 61) sum = sum * 31 + to[at] + from[at];
  }
  return sum;
}
