/* The first user process of the Linux check. It needs no C library. */

enum { READ = 3, WRITE = 4, OPEN = 5, LSEEK = 19, MOUNT = 21, PAUSE = 29, IOCTL = 54, NANOSLEEP = 162, CLOCK_GETTIME = 263 };
enum { O_RDWR = 2, CLOCK_MONOTONIC = 1, EV_KEY = 1 };

#define MEMGETINFO 0x80204d01
#define MEMERASE 0x40084d02
#define PAGES 4

struct timespec { long seconds, nanoseconds; };
struct input_event { long seconds, microseconds; unsigned short type, code; int value; };
struct mtd_info { unsigned type, flags, size, erase_size, write_size, spare_size, padding[2]; };

static long call(long number, long a, long b, long c)
{
    register long r0 __asm__("r0") = a, r1 __asm__("r1") = b, r2 __asm__("r2") = c;
    register long r3 __asm__("r3") = 0, r4 __asm__("r4") = 0, r7 __asm__("r7") = number;
    __asm__ volatile("swi 0" : "+r"(r0) : "r"(r1), "r"(r2), "r"(r3), "r"(r4), "r"(r7) : "memory");
    return r0;
}

static void print(const char *text)
{
    int length = 0;
    while (text[length])
        length++;
    call(WRITE, 1, (long)text, length);
}

static void report(const char *what, long number)
{
    char digits[13] = "";
    char *first = digits + 11;
    unsigned long rest = number < 0 ? -number : number;
    *first = '\n';
    do
        *--first = '0' + rest % 10;
    while (rest /= 10);
    if (number < 0)
        *--first = '-';
    print("init: ");
    print(what);
    print(first);
}

static long milliseconds(void)
{
    struct timespec now;
    call(CLOCK_GETTIME, CLOCK_MONOTONIC, (long)&now, 0);
    return now.seconds * 1000 + now.nanoseconds / 1000000;
}

static void sleep_a_second(void)
{
    struct timespec second = { 1, 0 };
    long start = milliseconds();
    call(NANOSLEEP, (long)&second, 0, 0);
    report("slept ms ", milliseconds() - start);
}

static void read_key(void)
{
    struct input_event event = { 0 };
    long keys = call(OPEN, (long)"/dev/input/event0", O_RDWR, 0);
    print("init: press K1\n");
    while (call(READ, keys, (long)&event, sizeof event) > 0 && !(event.type == EV_KEY && event.value == 1))
        ;
    report("key ", event.code);
}

/* Partition 2 is the kernel's, which this boot does not use. */
static void write_flash(void)
{
    static unsigned char written[PAGES * 2048], read[PAGES * 2048];
    struct mtd_info info;
    long flash = call(OPEN, (long)"/dev/mtd2", O_RDWR, 0), same = 0;
    call(IOCTL, flash, MEMGETINFO, (long)&info);
    unsigned erase[2] = { 0, info.erase_size };
    report("erase ", call(IOCTL, flash, MEMERASE, (long)erase));
    for (unsigned i = 0; i < sizeof written; i++)
        written[i] = i % 251;
    report("wrote ", call(WRITE, flash, (long)written, sizeof written));
    call(LSEEK, flash, 0, 0);
    call(READ, flash, (long)read, sizeof read);
    for (unsigned i = 0; i < sizeof read; i++)
        same += read[i] == written[i];
    report("read back ", same);
}

void _start(void)
{
    print("init: hello from user space\n");
    call(MOUNT, (long)"dev", (long)"/dev", (long)"devtmpfs");
    sleep_a_second();
    read_key();
    write_flash();
    print("init: done\n");
    for (;;)
        call(PAUSE, 0, 0, 0);
}
