import type { GnuFolder } from "../../../program/testing/gnu";
import { linkedFile, objects } from "../../../toolchain/linker/testing/programs";

export const START = `\t.global _start
_start:\tb reset
\t.space 20
\tb on_irq
\t.space 4
reset:\tmsr cpsr_c, #0xd2
\tldr sp, =0x33f00000
\tmsr cpsr_c, #0x53
\tldr sp, =0x34000000
\tbl main
done:\tb done
`;

export const HANDLER = `extern volatile unsigned ticks;
#define REGISTER(address) (*(volatile unsigned *)(address))

__attribute__((noinline)) static void acknowledge(unsigned sources) {
  REGISTER(0x4a000000) = sources;
  REGISTER(0x4a000010) = sources;
}

__attribute__((interrupt("IRQ"))) void on_irq(void) {
  acknowledge(REGISTER(0x4a000010));
  ticks++;
}
`;

/** A little of everything that a debugger must show. */
export const MAIN = `typedef enum { RED, GREEN = 5, BLUE } colour;
struct point { short x, y; };
struct node {
  struct node *next;
  struct point at;
  unsigned lit : 1;
  int level : 5;
  union { unsigned word; unsigned char low; };
  colour hue;
};
struct node last = { 0, { 3, -4 }, 1, -7, { 0x1234 }, BLUE };
struct node first = { &last, { 1, 2 }, 0, 9, { 65 }, GREEN };
int grid[2][3] = { { 1, 2, 3 }, { 4, 5, 6 } };
char title[12] = "LED \\"lab\\"\\n";
short samples[250];
float gain = 0.1f;
volatile unsigned ticks;
volatile int sink;

static inline int square(int side) {
  int area = side * side;
  sink = area;
  return area;
}

__attribute__((noinline)) int distance(struct point p, int scale) {
  int sum = square(p.x) + square(p.y);
  sink = sum;
  return sum * scale;
}

__attribute__((noinline)) int forward(struct node *node, int scale) {
  sink = scale;
  return distance(node->at, scale + 1);
}

__attribute__((noinline)) int depth(struct node *node, int seen) {
  static int calls;
  calls++;
  if (!node) return seen;
  int below = depth(node->next, seen + 1);
  sink = below + calls;
  return below;
}

__attribute__((noinline)) long long widen(long long big, signed char small, double ratio, const char *label) {
  long long result = big + small;
  sink = label[0];
  if (ratio > 1) result <<= 4;
  return result;
}

int main(void) {
  int (*measure)(struct node *, int) = depth;
  int totals[3] = { 0, 0, 0 };
  _Bool odd = 0;
  for (int i = 0; i < 2; i++) {
    struct node *node = i ? &last : &first;
    totals[i] = forward(node, grid[i][1]);
    odd = totals[i] & 1;
    sink = odd;
  }
  totals[2] = measure(&first, sink);
  sink = widen(-5000000000LL * sink, sink - 9, 2.5, title);
  *(volatile unsigned *)0x4a000008 = ~(1u << 10);
  while (ticks == 0) sink = totals[sink & 1];
  return totals[2];
}
`;

/** Compiled by GCC, and linked by our linker. */
export function buildSample(folder: GnuFolder, ...flags: string[]): Uint8Array {
  const handler = folder.object("handler.c", HANDLER, "-g", ...flags, "-marm");
  const inputs = [...objects({ "start.s": START }), folder.object("main.c", MAIN, "-g", ...flags), handler];
  return linkedFile([...inputs, folder.library("libgcc.a")]);
}
