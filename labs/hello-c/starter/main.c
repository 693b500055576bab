/* Greets the terminal, then shows each byte that you type on the LEDs.
   向终端输出问候语，再把键入的每个字节显示在 LED 上。 */
#include "console.h"
#include "s3c2440.h"

/* LED1 to LED4 are GPB5 to GPB8, and light at low level.
   LED1～LED4 接在 GPB5～GPB8，低电平点亮。 */
#define FIRST_LED 5
#define ALL_LEDS (0xF << FIRST_LED)

static void show(unsigned bits)
{
    /* TODO 1: Light LED1 to LED4 for bits 0 to 3. Leave the other pins as they are.
       用 bits 的第 0～3 位控制 LED1～LED4，不要影响其他引脚。 */
}

int main(void)
{
    show(0);
    /* TODO 2: Make GPB5 to GPB8 outputs. Leave the other pins as they are.
       把 GPB5～GPB8 设为输出，不要影响其他引脚。 */

    console_init();
    /* TODO 3: Print "Hello from C on chip 32440001!", with the number from GSTATUS1.
       输出“Hello from C on chip 32440001!”，其中的芯片 ID 从 GSTATUS1 读取。 */

    for (;;) {
        /* TODO 4: Read a byte, print a line such as "'A' is 65, or 0x41", and show it.
           读入一个字节，按“'A' is 65, or 0x41”的格式输出一行，并显示在 LED 上。 */
    }
}
