/* A stack machine dispatched by a switch. Its program counts the steps of Collatz sequences. */
#include "workload.h"

enum { PUSH, LOAD, STORE, ADD, SUBTRACT, MULTIPLY, AND, HALVE, JUMP, JUMP_IF_ZERO, HALT };

static volatile const uint8_t program[] = {
    /*  0 */ LOAD, 0, PUSH, 1, SUBTRACT, JUMP_IF_ZERO, 40,
    /*  7 */ LOAD, 1, PUSH, 1, ADD, STORE, 1,
    /* 14 */ LOAD, 0, PUSH, 1, AND, JUMP_IF_ZERO, 33,
    /* 21 */ LOAD, 0, PUSH, 3, MULTIPLY, PUSH, 1, ADD, STORE, 0, JUMP, 0,
    /* 33 */ LOAD, 0, HALVE, STORE, 0, JUMP, 0,
    /* 40 */ HALT,
};

__attribute__((noinline)) static void run(uint32_t *variables) {
  uint32_t stack[16], *top = stack;
  for (uint32_t at = 0;;) {
    switch (program[at++]) {
    case PUSH: *++top = program[at++]; break;
    case LOAD: *++top = variables[program[at++]]; break;
    case STORE: variables[program[at++]] = *top--; break;
    case ADD: top--; top[0] += top[1]; break;
    case SUBTRACT: top--; top[0] -= top[1]; break;
    case MULTIPLY: top--; top[0] *= top[1]; break;
    case AND: top--; top[0] &= top[1]; break;
    case HALVE: top[0] >>= 1; break;
    case JUMP: at = program[at]; break;
    case JUMP_IF_ZERO: at = *top-- ? at + 1 : program[at]; break;
    default: return;
    }
  }
}

uint32_t work(uint32_t rounds) {
  uint32_t variables[2] = {0, 0};
  while (rounds--) {
    variables[0] = 1 + (rounds & 0xFFFF);
    run(variables);
  }
  return variables[1];
}
