/* Counts the words of a text in one shared hash table with a mutex for each bucket: bytes, pointers and locks. */
#include "harness.h"
#include <string.h>

enum { WORDS = 7000000, VOCABULARY = 30000, BUCKETS = 16384, LONGEST = 12 };

struct entry {
  struct entry *next;
  long count;
  char word[LONGEST + 1];
};

static struct bucket {
  pthread_mutex_t lock;
  struct entry *first;
} table[BUCKETS];
static char text[WORDS * (LONGEST + 1) + 1];
static long starts[THREADS + 1];

static int spells(const struct entry *entry, const char *word, int length) {
  for (int i = 0; i < length; i++) {
    if (entry->word[i] != word[i]) return 0;
  }
  return entry->word[length] == 0;
}

static void count(const char *word, int length, uint32_t hash) {
  struct bucket *bucket = &table[hash % BUCKETS];
  pthread_mutex_lock(&bucket->lock);
  struct entry *entry = bucket->first;
  while (entry && !spells(entry, word, length)) entry = entry->next;
  if (!entry) {
    entry = calloc(1, sizeof *entry);
    memcpy(entry->word, word, length);
    entry->next = bucket->first;
    bucket->first = entry;
  }
  entry->count++;
  pthread_mutex_unlock(&bucket->lock);
}

static void *work(void *argument) {
  long self = (long)argument;
  for (const char *at = text + starts[self]; at < text + starts[self + 1]; at++) {
    const char *word = at;
    uint32_t hash = 2166136261u;
    for (; *at != ' '; at++) hash = (hash ^ *at) * 16777619u;
    count(word, at - word, hash);
  }
  return NULL;
}

int main(void) {
  uint64_t seed = 4;
  long length = 0;
  double sum = 0;
  for (long thread = 0; thread < THREADS; thread++) {
    for (long i = share(WORDS, thread); i < share(WORDS, thread + 1); i++) {
      uint64_t word = next_random(&seed) % VOCABULARY;
      for (int left = 3 + word % (LONGEST - 2); left > 0; left--) text[length++] = 'a' + next_random(&word) % 26;
      text[length++] = ' ';
    }
    starts[thread + 1] = length;
  }
  for (int i = 0; i < BUCKETS; i++) pthread_mutex_init(&table[i].lock, NULL);
  run_threads(work);
  for (int i = 0; i < BUCKETS; i++) {
    for (struct entry *entry = table[i].first; entry; entry = entry->next) sum += entry->count * entry->count;
  }
  return report(sum);
}
