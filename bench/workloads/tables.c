/* A table-driven CRC-32 and a byte substitution over a 4 KB buffer. */
#include "workload.h"

static uint32_t remainders[256];
static uint8_t substitutes[256];
static uint8_t buffer[4096];

uint32_t work(uint32_t rounds) {
  uint32_t seed = 1, crc = ~0u;
  for (uint32_t byte = 0; byte < 256; byte++) {
    uint32_t value = byte;
    for (int bit = 0; bit < 8; bit++) value = value & 1 ? value >> 1 ^ 0xEDB88320 : value >> 1;
    remainders[byte] = value;
    substitutes[byte] = byte * 167 + 13;
  }
  for (uint32_t at = 0; at < sizeof buffer; at++) buffer[at] = next_random(&seed) >> 24;
  while (rounds--) {
    for (uint32_t at = 0; at < sizeof buffer; at++) crc = remainders[(crc ^ buffer[at]) & 0xFF] ^ crc >> 8;
    for (uint32_t at = 1; at < sizeof buffer; at++) buffer[at] = substitutes[buffer[at]] ^ buffer[at - 1];
  }
  return crc;
}
