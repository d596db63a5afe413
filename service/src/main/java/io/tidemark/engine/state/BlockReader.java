package io.tidemark.engine.state;

import io.tidemark.api.BadInputException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Reads what a {@link BlockWriter} wrote, and refuses a format that is newer than it knows. */
public final class BlockReader {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private final String name;
  private final byte[] bytes;
  private int position;

  public BlockReader(String name, byte[] bytes) {
    this.name = name;
    this.bytes = bytes;
    long version = whole();
    if (version > BlockWriter.FORMAT_VERSION) {
      throw new BadInputException(
          "stored block \"%s\" has format version %d, but this release reads only up to version %d; run the newer Tidemark that wrote it"
              .formatted(name, version, BlockWriter.FORMAT_VERSION));
    }
    if (version < 1) {
      throw damaged();
    }
  }

  public static Optional<BlockReader> find(Map<String, byte[]> blocks, String name) {
    return Optional.ofNullable(blocks.get(name)).map(bytes -> new BlockReader(name, bytes));
  }

  public long whole() {
    long folded = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = next();
      folded |= (next & 0x7FL) << shift;
      if (next < 0x80) {
        return (folded >>> 1) ^ -(folded & 1);
      }
    }
    throw damaged();
  }

  /** The number of items that follow, each of which takes at least a byte. */
  public int length() {
    long length = whole();
    if (length < 0 || length > bytes.length - position) {
      throw damaged();
    }
    return (int) length;
  }

  public long word() {
    if (position + Long.BYTES > bytes.length) {
      throw damaged();
    }
    position += Long.BYTES;
    return (long) WORDS.get(bytes, position - Long.BYTES);
  }

  public double number() {
    return Double.longBitsToDouble(Long.reverseBytes(whole()));
  }

  public OptionalDouble optionalNumber() {
    return flag() ? OptionalDouble.of(number()) : OptionalDouble.empty();
  }

  public boolean flag() {
    return whole() != 0;
  }

  public String text() {
    return new String(bytes(), StandardCharsets.UTF_8);
  }

  public byte[] bytes() {
    int length = length();
    position += length;
    return Arrays.copyOfRange(bytes, position - length, position);
  }

  /** The whole block, whatever has been read of it. It must not be changed. */
  public byte[] block() {
    return bytes;
  }

  public boolean hasMore() {
    return position < bytes.length;
  }

  /** Goes on from where the writer had this size. */
  public void moveTo(int size) {
    position = size;
  }

  int position() {
    return position;
  }

  private int next() {
    if (!hasMore()) {
      throw damaged();
    }
    return bytes[position++] & 0xFF;
  }

  public BadInputException damaged() {
    return new BadInputException("stored block \"" + name + "\" is damaged");
  }
}
