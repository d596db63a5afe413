package io.tidemark.kafka.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CatchUpDelayTest {
  private final CatchUpDelay delay = new CatchUpDelay();

  private boolean holds(long watermark, long now) {
    return delay.holds(Instant.ofEpochSecond(watermark), Instant.ofEpochSecond(now));
  }

  @Test
  void waitsUntilTheWatermarkIsRecent() {
    assertThat(List.of(holds(0, 200), holds(90, 201), holds(198, 202)))
        .containsExactly(true, true, false);
  }

  @Test
  void goesOnWhenAnOldWatermarkStandsStill() {
    assertThat(List.of(holds(0, 200), holds(0, 201), holds(0, 202)))
        .containsExactly(true, true, false);
  }

  @Test
  void aWrongClockOnlyDelaysTheTicks() {
    assertThat(LongStream.range(0, 63).filter(second -> !holds(second, second + 600)))
        .containsExactly(20L, 41L, 62L);
  }
}
