package io.tidemark.metrics;

import java.util.Arrays;
import java.util.zip.Checksum;

/** Text as it is. */
final class PlainBuffer implements TextBuffer {
  private byte[] bytes = new byte[1 << 16];
  private int size;

  @Override
  public void write(byte[] text, int length) {
    if (size + length > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + length));
    }
    System.arraycopy(text, 0, bytes, size, length);
    size += length;
  }

  @Override
  public void write(Phrase phrase) {
    write(phrase.text, phrase.text.length);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public byte[] chunk(boolean last) {
    byte[] chunk = Arrays.copyOf(bytes, size);
    size = 0;
    return chunk;
  }

  /** Empties the buffer into a checksum. */
  void drainInto(Checksum checksum) {
    checksum.update(bytes, 0, size);
    size = 0;
  }
}
