package io.tidemark.fit.drift;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidemark.api.fit.FitSettings;
import io.tidemark.fit.series.CountSeries;
import io.tidemark.fit.series.ExpectedArrivals;
import io.tidemark.fit.series.LocalClock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LevelShiftDetectorTest {
  private static final int STEPS_IN_HOUR = 12;

  /** Twelve hours: two quiet stretches of four at one level, and a busy one at another. */
  private static double certainty(double quietLevel, double busyLevel) {
    long busyFrom = 8 * 3600;
    ExpectedArrivals usual =
        (start, step, count) ->
            IntStream.range(0, count)
                .mapToDouble(index -> (double) step * (start + index * step < busyFrom ? 0.02 : 1))
                .toArray();
    double[] counts = new double[12 * STEPS_IN_HOUR];
    Arrays.setAll(
        counts,
        step ->
            usual.between(300L * step, 300L * (step + 1))
                * (300L * step < busyFrom ? quietLevel : busyLevel));
    double[] exposure = new double[counts.length];
    Arrays.fill(exposure, 1);
    FitSettings settings =
        new FitSettings(
            Duration.ofMinutes(30),
            ZoneOffset.UTC,
            Set.of(),
            OptionalInt.empty(),
            FitSettings.Cycle.WEEK,
            null);
    RecentTraffic traffic =
        new RecentTraffic(
            new CountSeries(0, 300, counts, exposure),
            new LocalClock(settings),
            usual,
            new BaselineStatistics(1, -0.3, 1, 0.5));
    double never = Double.POSITIVE_INFINITY;
    return new LevelShiftDetector(new double[] {never, Math.log(2), never, never})
        .detect(traffic)
        .certainty();
  }

  @Test
  void aRestlessNightBeforeAnOrdinaryMorningIsNoRise() {
    assertThat(certainty(5, 1)).isZero();
  }

  @Test
  void aRiseMustHaveHeldInTwoStretches() {
    assertThat(certainty(5, 5)).isEqualTo(1);
    assertThat(certainty(1, 5)).isZero();
  }
}
