package io.tidemark.engine.history;

import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.time.Times;
import java.util.Arrays;

/**
 * The counts of 512 consecutive slots, immutable and packed into as few bits as they need: about a
 * byte each for ordinary traffic. Whole counts are exact; fractions have a float's precision.
 */
final class SlotBlock {
  static final int SLOT_BITS = 9;
  static final int SLOTS = 1 << SLOT_BITS;
  static final SlotBlock UNKNOWN = new SlotBlock(Coding.WHOLE, 0, 1, 0, new long[0], 0, 1);

  /** The numbers are stored. */
  private enum Coding {
    /** 0 for unknown, or else 1 more than the excess over the block's least count. */
    WHOLE(0),
    FLOAT(1),
    DOUBLE(2);

    final int number;

    Coding(int number) {
      this.number = number;
    }
  }

  private final Coding coding;
  private final long least;
  private final int width;
  private final int length;
  private final long[] words;

  /**
   * Only every so many slots from the first are stored, as where a gauge is read every five
   * minutes.
   */
  private final int stride;

  private final int first;

  private SlotBlock(
      Coding coding, long least, int width, int length, long[] words, int first, int stride) {
    this.first = first;
    this.stride = stride;
    this.coding = coding;
    this.least = least;
    this.width = width;
    this.length = length;
    this.words = words;
  }

  /** What a block will give back for this count. */
  static double storable(double count) {
    return count == Math.rint(count) ? count : (float) count;
  }

  /** Packs {@link #storable} counts, with NaN for the unknown. */
  static SlotBlock pack(double[] counts) {
    int first = -1;
    int last = -1;
    int stride = 0;
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    boolean whole = true;
    boolean floats = true;
    for (int index = 0; index < SLOTS; index++) {
      double count = counts[index];
      if (!Double.isNaN(count)) {
        first = first < 0 ? index : first;
        stride =
            stride == 1 || index - last == stride
                ? stride
                : (int) Times.commonStep(stride, index - first);
        last = index;
        least = Math.min(least, count);
        most = Math.max(most, count);
        whole &= count == Math.rint(count) && count < 0x1p53;
        floats &= count == (float) count;
      }
    }
    if (first < 0) {
      return UNKNOWN;
    }
    if (stride <= 1) {
      first = 0;
      stride = 1;
    }
    int length = (last - first) / stride + 1;
    Coding coding = whole ? Coding.WHOLE : floats ? Coding.FLOAT : Coding.DOUBLE;
    int width =
        switch (coding) {
          case WHOLE -> Long.SIZE - Long.numberOfLeadingZeros((long) (most - least) + 1);
          case FLOAT -> Float.SIZE;
          case DOUBLE -> Double.SIZE;
        };
    long[] words = new long[(length * width + Long.SIZE - 1) / Long.SIZE];
    SlotBlock block = new SlotBlock(coding, (long) least, width, length, words, first, stride);

    for (int index = 0; index < length; index++) {
      block.put(index, counts[first + index * stride]);
    }
    return block;
  }

  /** The count at this place in the block, or NaN if it is unknown. */
  double get(int place) {
    if (stride == 1) {
      return stored(place);
    }
    return place < first || (place - first) % stride != 0
        ? Double.NaN
        : stored((place - first) / stride);
  }

  private double stored(int index) {
    if (index >= length) {
      return Double.NaN;
    }
    long code = code(index);
    if (coding == Coding.WHOLE) {
      return code == 0 ? Double.NaN : (double) (least + code - 1);
    }
    return coding == Coding.FLOAT
        ? Float.intBitsToFloat((int) code)
        : Double.longBitsToDouble(code);
  }

  private long code(int index) {
    int word = (index * width) >>> 6;
    int shift = (index * width) & (Long.SIZE - 1);
    long code = words[word] >>> shift;
    if (shift + width > Long.SIZE) {
      code |= words[word + 1] << (Long.SIZE - shift);
    }
    return code & (-1L >>> (Long.SIZE - width));
  }

  double most() {
    if (coding == Coding.WHOLE) {
      long highest = 0;
      for (int index = 0; index < length; index++) {
        highest = Math.max(highest, code(index));
      }
      return highest == 0 ? 0 : (double) (least + highest - 1);
    }
    double most = 0;
    for (int index = 0; index < length; index++) {
      double count = stored(index);
      most = count > most ? count : most;
    }
    return most;
  }

  double[] unpack() {
    double[] counts = new double[SLOTS];
    copy(0, counts, 0, SLOTS);
    return counts;
  }

  /** Writes some counts, from a place in the block on, to a place in an array. */
  void copy(int place, double[] into, int at, int count) {
    int done = 0;
    if (coding == Coding.WHOLE && stride == 1) {
      // Every forecast reads days of counts, so the usual coding has a loop without branches.
      long mask = -1L >>> (Long.SIZE - width);
      int inside =
          Math.min(count, Math.min(length, (words.length - 1) * Long.SIZE / width) - place);
      for (int bit = place * width; done < inside; done++, bit += width) {
        long code = (words[bit >>> 6] >>> bit | words[(bit >>> 6) + 1] << 1 << ~bit) & mask;
        into[at + done] = code == 0 ? Double.NaN : (double) (least + code - 1);
      }
    }
    for (; done < count; done++) {
      into[at + done] = get(place + done);
    }
  }

  byte[] save() {
    BlockWriter out = new BlockWriter();
    out.whole(coding.number);
    out.whole(least);
    out.whole(width);
    out.whole(length);
    out.whole(words.length);
    for (long word : words) {
      out.word(word);
    }
    if (stride > 1) {
      out.whole(first);
      out.whole(stride);
    }
    return out.toBytes();
  }

  static SlotBlock restore(BlockReader in) {
    long number = in.whole();
    Coding coding =
        Arrays.stream(Coding.values())
            .filter(each -> each.number == number)
            .findAny()
            .orElseThrow(in::damaged);
    long least = in.whole();
    int width = (int) in.whole();
    int length = (int) in.whole();
    long[] words = new long[in.length()];
    for (int index = 0; index < words.length; index++) {
      words[index] = in.word();
    }
    return in.hasMore()
        ? new SlotBlock(coding, least, width, length, words, (int) in.whole(), (int) in.whole())
        : new SlotBlock(coding, least, width, length, words, 0, 1);
  }

  private void put(int index, double count) {
    long code =
        switch (coding) {
          case WHOLE -> Double.isNaN(count) ? 0 : (long) count - least + 1;
          case FLOAT -> Integer.toUnsignedLong(Float.floatToIntBits((float) count));
          case DOUBLE -> Double.doubleToLongBits(count);
        };
    int word = index * width / Long.SIZE;
    int shift = index * width % Long.SIZE;
    words[word] |= code << shift;
    if (shift + width > Long.SIZE) {
      words[word + 1] |= code >>> (Long.SIZE - shift);
    }
  }
}
