package io.tidemark.engine.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidemark.engine.time.SlotGrid;
import io.tidemark.engine.time.SlotRanges;
import io.tidemark.engine.time.Times;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SlotHistoryTest {
  @Property(tries = 200, seed = "1")
  void aRangeOfSlotsReadsAsEachSlotDoes(@ForAll long seed) {
    Random random = new Random(seed);
    double[] counts =
        random.doubles(100).map(x -> x < 0.3 ? Double.NaN : Math.rint(20 * x)).toArray();
    OddCounts odd = new OddCounts(new TreeMap<>(Map.of(40L, 20.0, 41L, 20.0)), 10);
    SlotHistory history =
        new SlotHistory(
            new SlotGrid(Times.MINUTE, 0),
            10,
            80,
            slot -> counts[(int) slot],
            ranges(random),
            ranges(random),
            StreamKind.TRACKED_SESSIONS,
            List::of,
            odd,
            SessionCensus.NONE,
            List.of(),
            90 * Times.MINUTE);
    int from = random.nextInt(90);
    int until = from + random.nextInt(91 - from);

    assertThat(Arrays.stream(history.inSlots(from, until)).boxed().toList())
        .isEqualTo(LongStream.range(from, until).mapToObj(history::inSlot).toList());
  }

  private static SlotRanges ranges(Random random) {
    SlotRanges.Builder ranges = new SlotRanges.Builder();
    random.ints(random.nextInt(4), 0, 100).forEach(from -> ranges.add(from, from + 1L + from % 25));
    return ranges.build();
  }
}
