#ifndef SCREEN_H
#define SCREEN_H

#define WIDTH 240
#define HEIGHT 320

void lcd_init(void);

/* The colour is 0xRRGGBB. Whatever lies off the screen is left out.
   颜色为 0xRRGGBB，超出屏幕的部分不画。 */
void fill(int left, int top, int width, int height, unsigned colour);

/* Waits until the pen is down, and gives its pixel.
   等待触笔按下，给出所在像素的坐标。 */
void read_pen(int *x, int *y);

#endif
