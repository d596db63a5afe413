package io.tidemark.metrics;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * Text in gzip (RFC 1951 and 1952). Even at its fastest, zlib takes longer to search a scrape for
 * repeats than the scrape takes to make. Here the repeats are known, since they are phrases, so
 * nothing is searched. The code is the same for every scrape, and shortest for digits.
 */
final class GzipBuffer implements TextBuffer {
  private static final byte[] HEADER = {0x1f, (byte) 0x8b, 8, 0, 0, 0, 0, 0, 0, -1};
  private static final int WINDOW = 32_768;
  private static final int MIN_MATCH = 3;
  private static final int MAX_MATCH = 257;
  private static final int END_OF_BLOCK = 256;
  private static final HuffmanCode SYMBOLS = new HuffmanCode(286, GzipBuffer::symbolBits);
  private static final HuffmanCode DISTANCES = new HuffmanCode(30, symbol -> symbol < 28 ? 5 : 4);

  /** Codes the lengths of the other two codes. It has no use for the symbols that repeat one. */
  private static final HuffmanCode LENGTHS = new HuffmanCode(16, symbol -> 4);

  private final PlainBuffer unchecked = new PlainBuffer();
  private final CRC32 checksum = new CRC32();
  private ByteBuffer out = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
  private long position;
  private long bits;
  private int bitCount;

  GzipBuffer() {
    out.put(HEADER);
    // The only block, with codes of its own.
    put(0b101, 3);
    put(SYMBOLS.size() - 257, 5);
    put(DISTANCES.size() - 1, 5);
    put(15, 4);
    for (int symbol = 0; symbol < 19; symbol++) {
      put(symbol < 3 ? 0 : 4, 3);
    }
    for (HuffmanCode code : List.of(SYMBOLS, DISTANCES)) {
      for (int symbol = 0; symbol < code.size(); symbol++) {
        put(LENGTHS, code.lengths[symbol]);
      }
    }
  }

  @Override
  public void write(byte[] text, int length) {
    advance(text, length);
    for (int index = 0; index < length; index++) {
      put(SYMBOLS, text[index] & 0xff);
    }
  }

  @Override
  public void write(Phrase phrase) {
    int length = phrase.text.length;
    long distance = position - phrase.position;
    phrase.position = position;
    if (distance > WINDOW || length < MIN_MATCH) {
      write(phrase.text, length);
      return;
    }
    advance(phrase.text, length);
    while (length > 0) {
      int part = length <= MAX_MATCH ? length : MAX_MATCH - MIN_MATCH;
      putRanged(SYMBOLS, END_OF_BLOCK + 1, part - MIN_MATCH, 2);
      putRanged(DISTANCES, 0, (int) distance - 1, 1);
      length -= part;
    }
  }

  @Override
  public int size() {
    return unchecked.size();
  }

  @Override
  public byte[] chunk(boolean last) {
    unchecked.drainInto(checksum);
    if (last) {
      put(SYMBOLS, END_OF_BLOCK);
      for (; bitCount > 0; bitCount -= Byte.SIZE, bits >>>= Byte.SIZE) {
        out.put((byte) bits);
      }
      out.putInt((int) checksum.getValue()).putInt((int) position);
    }
    byte[] chunk = Arrays.copyOf(out.array(), out.position());
    out.clear();
    return chunk;
  }

  /** Notes text, and makes room for its code and the stream's end. */
  private void advance(byte[] text, int length) {
    unchecked.write(text, length);
    position += length;
    if (out.remaining() < 2 * length + 32) {
      out =
          ByteBuffer.allocate(2 * (out.capacity() + length))
              .order(ByteOrder.LITTLE_ENDIAN)
              .put(out.flip());
    }
  }

  /** A symbol tells a number's size and its first few bits, and the other bits follow. */
  private void putRanged(HuffmanCode code, int firstSymbol, int number, int bitsInSymbol) {
    int extra = Math.max(0, Integer.SIZE - 1 - Integer.numberOfLeadingZeros(number) - bitsInSymbol);
    put(code, firstSymbol + (extra << bitsInSymbol) + (number >> extra));
    put(number & ((1 << extra) - 1), extra);
  }

  private void put(HuffmanCode code, int symbol) {
    put(code.words[symbol], code.lengths[symbol]);
  }

  private void put(int value, int length) {
    bits |= (long) value << bitCount;
    bitCount += length;
    if (bitCount >= Integer.SIZE) {
      out.putInt((int) bits);
      bits >>>= Integer.SIZE;
      bitCount -= Integer.SIZE;
    }
  }

  /** A decoder refuses a code that leaves words unused, so these add up exactly. */
  private static int symbolBits(int symbol) {
    if (symbol >= '0' && symbol <= '9') {
      return 4;
    }
    return switch (symbol) {
      case '.', '\n' -> 5;
      case '"', 'E', '-' -> 8;
      default -> symbol > END_OF_BLOCK ? 8 : symbol < 157 ? 10 : 11;
    };
  }

  /** The canonical code with given lengths, each word with its first bit lowest. */
  private static final class HuffmanCode {
    final int[] lengths;
    final int[] words;

    HuffmanCode(int size, IntUnaryOperator lengthOf) {
      lengths = IntStream.range(0, size).map(lengthOf).toArray();
      words = new int[size];
      int word = 0;
      for (int length = 1; length < Short.SIZE; length++, word <<= 1) {
        for (int symbol = 0; symbol < size; symbol++) {
          if (lengths[symbol] == length) {
            words[symbol] = Integer.reverse(word++) >>> (Integer.SIZE - length);
          }
        }
      }
    }

    int size() {
      return lengths.length;
    }
  }
}
