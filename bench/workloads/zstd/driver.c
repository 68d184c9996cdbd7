/* Drives Zstandard's own multi-threaded compressor over a file, and checks that the result decompresses to it. */
#include "../harness.h"
#include <string.h>
#include <zstd.h>

enum { MOST = 1 << 26, LEVEL = 6, JOB_SIZE = 1 << 20 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int count, char **arguments) {
  size_t room = ZSTD_compressBound(MOST);
  char *input = malloc(MOST), *packed = malloc(room), *unpacked = malloc(MOST);
  FILE *file = count == 2 ? fopen(arguments[1], "rb") : NULL;
  if (!file) return 2;
  size_t size = fread(input, 1, MOST, file);

  ZSTD_CCtx *context = ZSTD_createCCtx();
  ZSTD_CCtx_setParameter(context, ZSTD_c_compressionLevel, LEVEL);
  ZSTD_CCtx_setParameter(context, ZSTD_c_jobSize, JOB_SIZE);
  if (ZSTD_isError(ZSTD_CCtx_setParameter(context, ZSTD_c_nbWorkers, THREADS))) return 2;
  double start = now();
  size_t packed_size = ZSTD_compress2(context, packed, room, input, size);
  seconds = now() - start;

  if (ZSTD_isError(packed_size) || ZSTD_decompress(unpacked, MOST, packed, packed_size) != size) return 1;
  if (memcmp(input, unpacked, size) != 0) return 1;
  uint32_t hash = 2166136261u;
  for (size_t i = 0; i < packed_size; i++) hash = (hash ^ (unsigned char)packed[i]) * 16777619u;
  return report(hash);
}
