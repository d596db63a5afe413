package io.tidemark.engine.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidemark.engine.state.BlockReader;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SlotBlockTest {
  @Property(tries = 200, seed = "1")
  void givesBackEveryCountExactly(
      @ForAll long seed, @ForAll @IntRange(max = 60) int bits, @ForAll boolean fractions) {
    Random random = new Random(seed);
    double[] counts = new double[SlotBlock.SLOTS];
    Arrays.setAll(
        counts,
        slot -> {
          double count = random.nextDouble() * Math.scalb(1.0, bits);
          return random.nextInt(5) == 0
              ? Double.NaN
              : SlotBlock.storable(fractions && random.nextBoolean() ? count : Math.rint(count));
        });
    SlotBlock restored =
        SlotBlock.restore(new BlockReader("counts/0", SlotBlock.pack(counts).save()));
    assertThat(Arrays.equals(restored.unpack(), counts)).isTrue();
    int from = random.nextInt(SlotBlock.SLOTS);
    double[] part = new double[random.nextInt(SlotBlock.SLOTS - from + 1)];
    restored.copy(from, part, 0, part.length);
    assertThat(Arrays.equals(part, Arrays.copyOfRange(counts, from, from + part.length))).isTrue();
  }

  @Test
  void ordinaryTrafficTakesAByteASlot() {
    double[] counts = new double[SlotBlock.SLOTS];
    Arrays.setAll(counts, slot -> 1_000_000_000 + slot % 250);
    assertThat(SlotBlock.pack(counts).save()).hasSizeLessThan(SlotBlock.SLOTS + 20);
  }

  @Test
  void regularGapsTakeNoRoom() {
    double[] dense = new double[SlotBlock.SLOTS];
    Arrays.setAll(dense, place -> place + 0.1);
    double[] sparse = new double[SlotBlock.SLOTS];
    Arrays.setAll(sparse, place -> place % 5 == 3 ? dense[place] : Double.NaN);
    byte[] saved = SlotBlock.pack(sparse).save();
    SlotBlock restored = SlotBlock.restore(new BlockReader("block", saved));
    assertThat(IntStream.range(0, SlotBlock.SLOTS).mapToDouble(restored::get).toArray())
        .containsExactly(sparse);
    assertThat(restored.unpack()).containsExactly(sparse);
    assertThat(saved.length).isLessThan(SlotBlock.pack(dense).save().length / 4);
  }
}
