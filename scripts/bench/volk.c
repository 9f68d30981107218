/* VOLK's bare SSE3 Viterbi kernel and a traceback, on a file of signed bytes, with symbol pairs already aligned.
 * Usage: volk SYMBOLS BITS. Prints the seconds spent in the decoder alone. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <volk/volk.h>

enum { BLOCK_BITS = 4000, MARGIN_BITS = 48, STEPS = BLOCK_BITS + 2 * MARGIN_BITS, STATES = 64, TAIL = 6 };

int main(int argc, char **argv) {
  FILE *in = argc == 3 ? fopen(argv[1], "rb") : NULL, *out = in ? fopen(argv[2], "wb") : NULL;
  if (!out) return 2;
  fseek(in, 0, SEEK_END);
  long count = ftell(in), padded = count + 4 * STEPS;
  rewind(in);
  unsigned char *symbols = calloc(padded, 1), *bits = calloc(padded / 16 + 1, 1);
  if (fread(symbols + 2 * MARGIN_BITS, 1, count, in) != (size_t)count) return 2;
  /* VOLK has 0 for a certain bit 0 and 255 for a certain bit 1. */
  for (long at = 0; at < padded; at++) symbols[at] = 128 - (signed char)symbols[at];
  unsigned char *metrics = volk_malloc(2 * STATES, 64), *branches = volk_malloc(STATES, 64);
  uint64_t *decisions = volk_malloc(8 * STEPS, 64);
  for (int at = 0; at < STATES; at++) branches[at] = __builtin_parity(2 * (at % 32) & (at < 32 ? 0x4f : 0x6d)) ? 255 : 0;

  clock_t start = clock();
  for (long at = 0; at < count; at += 2 * BLOCK_BITS) {
    memset(metrics, 31, STATES);
    volk_8u_x4_conv_k7_r2_8u_manual(metrics + STATES, metrics, symbols + at, (unsigned char *)decisions, STEPS - TAIL, TAIL,
                                    branches, "spiral");
    unsigned path = 0; /* The state is in the top six of eight bits, as in Karn's traceback. */
    for (int step = STEPS - 1; step >= MARGIN_BITS + TAIL; step--) {
      path = path >> 1 | (decisions[step] >> (path >> 2) & 1) << 7;
      int bit = step - TAIL - MARGIN_BITS;
      if (bit % 8 == 0 && bit < BLOCK_BITS) bits[at / 16 + bit / 8] = path;
    }
  }
  printf("%f\n", (double)(clock() - start) / CLOCKS_PER_SEC);
  fwrite(bits, 1, count / 16, out);
  return fclose(out);
}
