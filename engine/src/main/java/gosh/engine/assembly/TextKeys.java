package gosh.engine.assembly;

import gosh.engine.ids.TextIndex;
import java.util.Arrays;

/** The ids of one {@link EdgeBatch} that are not small integers, and their {@link Fingerprints}. */
final class TextKeys {
  byte[] text = new byte[1024];
  int[] starts = new int[257];
  int[] hashes = new int[256];
  long[] checks = new long[256];
  int count;

  /** Where {@link Fingerprints#touch} leaves its sum. */
  int touched;

  /** Adds an id, and returns its index. */
  int add(byte[] id, int from, int to) {
    int length = to - from;
    IdTable.checkLength(length);
    int at = starts[count];
    if (count == hashes.length || at + length + Long.BYTES > text.length) {
      grow(at + length + Long.BYTES);
    }
    starts[count + 1] = at + length;
    // One pass copies the id and mixes both parts of its fingerprint.
    long hash = Fingerprints.SEED + length;
    long check = Fingerprints.CHECK_SEED + length;
    // With a step that varies, the compiler does not prepare this short loop for a long run.
    for (int done = 0, bytes; done < length; done += bytes) {
      bytes = Math.min(Long.BYTES, length - done);
      long word = TextIndex.word(id, from + done, bytes);
      TextIndex.putWord(word, bytes, text, at + done);
      hash = TextIndex.mix(hash, word, TextIndex.FACTOR);
      check = TextIndex.mix(check, word, Fingerprints.CHECK_FACTOR);
    }
    hashes[count] = TextIndex.finish(hash);
    checks[count] = check;
    return count++;
  }

  int bytes() {
    return starts[count];
  }

  private void grow(int bytes) {
    if (bytes > text.length) {
      text = Arrays.copyOf(text, 2 * bytes);
    }
    if (count == hashes.length) {
      starts = Arrays.copyOf(starts, 2 * count + 1);
      hashes = Arrays.copyOf(hashes, 2 * count);
      checks = Arrays.copyOf(checks, 2 * count);
    }
  }
}
