#include "eeprom.h"

#include "iic.h"

#define DEVICE 0xA0
#define PAGE_SIZE 16

/* Waits until the chip answers, and sends it an address. Returns the device's byte.
   等到芯片应答，再发送存储地址。返回器件地址字节。 */
static unsigned seek(unsigned address)
{
    /* TODO 1: Start again and again until it answers, then send the low byte of the address.
       反复发起传输直到得到应答，再发送存储地址的低 8 位。 */
    return DEVICE;
}

void eeprom_write(unsigned address, const unsigned char *bytes, int count)
{
    /* TODO 2: Write the bytes, with a new seek and STOP for each page that they touch.
       写入数据。每涉及一页，都要重新 seek 并发出停止信号。 */
    seek(address);
}

void eeprom_read(unsigned address, unsigned char *bytes, int count)
{
    /* TODO 3: Seek, start again for reading, and acknowledge each byte but the last.
       先 seek，再以读方向重新起始；除最后一个字节外都要应答。 */
}
