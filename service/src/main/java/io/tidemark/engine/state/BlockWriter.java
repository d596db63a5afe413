package io.tidemark.engine.state;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.OptionalDouble;

/** Writes one stored block, which begins with the format's version. */
public final class BlockWriter {
  static final int FORMAT_VERSION = 1;

  private static final int SPARE = 160;

  private byte[] bytes = new byte[SPARE];
  private int size;

  public BlockWriter() {
    whole(FORMAT_VERSION);
  }

  /** Takes one byte for every seven bits of the number's magnitude and sign. */
  public void whole(long value) {
    makeRoom(10);
    long rest = (value << 1) ^ (value >> 63);
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
  }

  /** Takes eight bytes. */
  public void word(long value) {
    makeRoom(Long.BYTES);
    for (int shift = Long.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
      bytes[size++] = (byte) (value >>> shift);
    }
  }

  /** Keeps every bit, and is short for whole numbers, whose last bytes are zero. */
  public void number(double value) {
    whole(Long.reverseBytes(Double.doubleToLongBits(value)));
  }

  public void optionalNumber(OptionalDouble value) {
    flag(value.isPresent());
    if (value.isPresent()) {
      number(value.getAsDouble());
    }
  }

  public void flag(boolean value) {
    whole(value ? 1 : 0);
  }

  public void text(String value) {
    bytes(value.getBytes(StandardCharsets.UTF_8));
  }

  public void bytes(byte[] value) {
    whole(value.length);
    makeRoom(value.length);
    System.arraycopy(value, 0, bytes, size, value.length);
    size += value.length;
  }

  /** Copies what is left of another block. */
  void rest(BlockReader in) {
    int length = in.block().length - in.position();
    makeRoom(length);
    System.arraycopy(in.block(), in.position(), bytes, size, length);
    size += length;
  }

  public int size() {
    return size;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  private void makeRoom(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * size + more + SPARE);
    }
  }
}
