#include "workload.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))

volatile uint32_t ticks;

#ifdef MINI2440
static void start_timer(void) {
  REGISTER(0x5100000C) = 25000000 / TIMER_HZ - 1; /* TCNTB0, at PCLK / 2 */
  REGISTER(0x51000008) = 0x2;
  REGISTER(0x51000008) = 0x9;
  REGISTER(0x4A000008) = ~(1u << 10);
}

static void acknowledge(void) {
  REGISTER(0x4A000000) = 1 << 10;
  REGISTER(0x4A000010) = 1 << 10;
}
#else
static void start_timer(void) {
  REGISTER(0x101E2000) = 1000000 / TIMER_HZ; /* an SP804 at 1 MHz */
  REGISTER(0x101E2008) = 0xE2;
  REGISTER(0x10140010) = 1 << 4;
}

static void acknowledge(void) { REGISTER(0x101E200C) = 1; }
#endif

__attribute__((interrupt("IRQ"))) void on_timer(void) {
  ticks++;
  acknowledge();
}

static void print(const char *text) {
  register uint32_t operation __asm__("r0") = 4;
  register const char *argument __asm__("r1") = text;
  __asm__ volatile("swi 0x123456" : "+r"(operation) : "r"(argument) : "memory");
}

int main(void) {
  if (USES_TIMER) start_timer();
  uint32_t sum = work(ROUNDS);
  char line[] = "sum 00000000\n";
  for (int digit = 11; digit >= 4; digit--, sum >>= 4) line[digit] = "0123456789abcdef"[sum & 15];
  print(USES_TIMER && ticks == 0 ? "no interrupt came\n" : line);
  return 0;
}
