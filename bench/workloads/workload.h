#ifndef WORKLOAD_H
#define WORKLOAD_H

#include <stdint.h>

/* Does the work `rounds` times and gives a checksum. */
uint32_t work(uint32_t rounds);

static inline uint32_t next_random(uint32_t *state) {
  *state = *state * 1664525 + 1013904223;
  return *state;
}

#endif
