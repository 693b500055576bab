/* Everyday code, built as Thumb and without optimisation: a matrix product, a sieve, a list and a text search. */
#include "workload.h"

#define SIDE 20
#define LIMIT 4000
#define NODES 200

struct node {
  struct node *next;
  uint16_t key;
};

static int16_t left[SIDE][SIDE], right[SIDE][SIDE];
static char flags[LIMIT], text[2000];
static struct node nodes[NODES];

static uint32_t multiply(void) {
  uint32_t sum = 0;
  for (int row = 0; row < SIDE; row++) {
    for (int column = 0; column < SIDE; column++) {
      uint32_t cell = 0;
      for (int at = 0; at < SIDE; at++) cell += left[row][at] * right[at][column];
      sum = (sum << 1 | sum >> 31) ^ cell;
    }
  }
  return sum;
}

static uint32_t sieve(char mark) {
  uint32_t primes = 0;
  for (int number = 2; number < LIMIT; number++) {
    if (flags[number] == mark) continue;
    primes++;
    for (int multiple = 2 * number; multiple < LIMIT; multiple += number) flags[multiple] = mark;
  }
  return primes;
}

static struct node *insert(struct node *head, struct node *node) {
  struct node **place = &head;
  while (*place && (*place)->key < node->key) place = &(*place)->next;
  node->next = *place;
  *place = node;
  return head;
}

static int starts_with(const char *string, const char *prefix) {
  while (*prefix && *string == *prefix) string++, prefix++;
  return !*prefix;
}

uint32_t work(uint32_t rounds) {
  uint32_t seed = 5, sum = 0;
  for (uint32_t at = 0; at < sizeof text - 1; at++) text[at] = 'a' + (next_random(&seed) >> 30);
  while (rounds--) {
    struct node *head = 0;
    for (int at = 0; at < NODES; at++) {
      nodes[at].key = next_random(&seed) >> 16;
      head = insert(head, &nodes[at]);
      left[at & 15][at >> 4] = right[at >> 4][at & 15] = nodes[at].key;
    }
    for (const char *at = text; *at; at++) sum += starts_with(at, "abca");
    sum = sum * 31 + multiply() + sieve(1 + (rounds & 1)) + head->next->key;
  }
  return sum;
}
