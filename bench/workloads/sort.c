/* Quicksort and heapsort of 512 KB each, 32 times what the cache holds. */
#include "workload.h"

#define COUNT (1 << 17)

static uint32_t values[COUNT];

static void quicksort(int low, int high) {
  while (low < high) {
    uint32_t pivot = values[(low + high) / 2];
    int left = low, right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      uint32_t held = values[left];
      values[left++] = values[right];
      values[right--] = held;
    }
    quicksort(low, right);
    low = left;
  }
}

static void sift(int root, int end) {
  uint32_t held = values[root];
  for (int child; (child = 2 * root + 1) < end; root = child) {
    if (child + 1 < end && values[child] < values[child + 1]) child++;
    if (held >= values[child]) break;
    values[root] = values[child];
  }
  values[root] = held;
}

static void heapsort(void) {
  for (int root = COUNT / 2; root-- > 0;) sift(root, COUNT);
  for (int end = COUNT; --end > 0;) {
    uint32_t largest = values[0];
    values[0] = values[end];
    values[end] = largest;
    sift(0, end);
  }
}

uint32_t work(uint32_t rounds) {
  uint32_t seed = 2, sum = 0;
  while (rounds--) {
    for (int at = 0; at < COUNT; at++) values[at] = next_random(&seed);
    if (rounds & 1) heapsort();
    else quicksort(0, COUNT - 1);
    for (int at = 0; at < COUNT; at += 97) sum = sum * 31 + values[at];
  }
  return sum;
}
