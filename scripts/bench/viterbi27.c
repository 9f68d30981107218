/* libfec's bare decoder on a file of signed bytes, with symbol pairs already aligned.
 * Usage: viterbi27 SYMBOLS BITS. Prints the seconds spent in the decoder alone. */
#include <fec.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { BLOCK_BITS = 48000, MARGIN_BITS = 96, WINDOW_BITS = BLOCK_BITS + 2 * MARGIN_BITS, ERASURE = 128 };

int main(int argc, char **argv) {
  FILE *in = argc == 3 ? fopen(argv[1], "rb") : NULL, *out = in ? fopen(argv[2], "wb") : NULL;
  if (!out) return 2;
  fseek(in, 0, SEEK_END);
  long count = ftell(in), padded = count + 4 * WINDOW_BITS;
  rewind(in);
  unsigned char *symbols = calloc(padded, 1), bits[WINDOW_BITS / 8];
  if (fread(symbols + 2 * MARGIN_BITS, 1, count, in) != (size_t)count) return 2;
  /* libfec has 0 for a certain bit 0 and 255 for a certain bit 1. */
  for (long at = 0; at < padded; at++) symbols[at] = ERASURE - (signed char)symbols[at];

  set_viterbi27_polynomial((int[]){0x4f, 0x6d});
  void *decoder = create_viterbi27(WINDOW_BITS);
  clock_t start = clock();
  for (long at = 0; at < count; at += 2 * BLOCK_BITS) {
    init_viterbi27(decoder, 0);
    update_viterbi27_blk(decoder, symbols + at, WINDOW_BITS + 6);
    chainback_viterbi27(decoder, bits, WINDOW_BITS, 0);
    fwrite(bits + MARGIN_BITS / 8, 1, BLOCK_BITS / 8, out);
  }
  printf("%f\n", (double)(clock() - start) / CLOCKS_PER_SEC);
  return fclose(out);
}
