/** C that draws a wide range of code and directives from GCC. */
export const C_PROGRAM = `
#include <stdarg.h>
typedef struct { char tag; short half; int word : 9; unsigned flag : 1; long long wide; double real; } Record;
extern int print(const char *, ...);
int counter, table[40] = { 1, -2, 3 };
static short history[7];
static const char *const names[] = { "zero", "one\\t\\"1\\"", "\\xe4\\xb8\\xad@;//", "one" };
const Record sample = { 'x', -2, 100, 1, 0x123456789abLL, 2.5 };
__attribute__((weak)) void hook(void) {}
void other_hook(void) __attribute__((weak, alias("hook")));
__attribute__((section(".fast"), aligned(16))) int fast(int a) { return a * 10 + history[a & 3]++; }
__attribute__((constructor)) static void early(void) { static int calls; counter = ++calls; }
__attribute__((target("arm"), interrupt("IRQ"))) void handler(void) { *(volatile unsigned *)0x4a000000 = 1u << counter; hook(); }
__attribute__((target("arm"))) unsigned status(void) { unsigned r; __asm__ volatile("mrs %0, cpsr @ read\\n1: nop; bne 1b" : "=r"(r)); return r; }
static int sum(int count, ...) { va_list list; va_start(list, count); int total = 0; while (count--) total += va_arg(list, int); va_end(list); return total; }
int choose(int key, signed char *bytes, unsigned short *halves) {
  switch (key) {
    case 0: return bytes[key + 300];
    case 1: return halves[200] >> 3;
    case 2: return key / counter;
    case 3: return print(names[counter], sum(3, 1, 2, key));
    case 4: return counter % 7;
    case 5: return -counter ^ 0x12345678;
    case 7: return __builtin_clz(counter);
    default: return key < 0 ? ~key : (short)key * (short)counter;
  }
}
long long wide(long long a, unsigned b, Record *r) { Record copy = *r; copy.word += b; *r = copy; return (a << b) + a * b - (r->wide >> 5); }
double real(float a, double b) { return a > b ? a * 1.5f : b / 3 + sample.real; }
int big_frame(int n) { volatile int local[700]; char sized[n]; for (int i = 0; i < n; i++) sized[i] = local[i] = table[i % 40]; return print(sized, local[n]); }
int indirect(int (*call)(int), int n) { static void *where[] = { &&one, &&two }; goto *where[n & 1]; one: return call(n) + 1; two: return fast(n); }
`;
