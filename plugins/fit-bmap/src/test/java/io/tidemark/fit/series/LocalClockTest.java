package io.tidemark.fit.series;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidemark.api.fit.FitSettings;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LocalClockTest {
  @Property(tries = 300, seed = "1")
  void expectedArrivalsAreTheRatesOfTheLocalCellsAcrossAChangeOfTheClocks(@ForAll long seed) {
    Random random = new Random(seed);
    ZoneId zone = ZoneId.of(random.nextBoolean() ? "Australia/Lord_Howe" : "America/Havana");
    Duration window = Duration.ofMinutes(List.of(1, 8, 15, 60).get(random.nextInt(4)));
    LocalClock clock =
        new LocalClock(
            new FitSettings(
                window, zone, Set.of(), OptionalInt.empty(), FitSettings.Cycle.WEEK, null));
    long change =
        zone.getRules()
            .nextTransition(Instant.ofEpochSecond(1_700_000_000L + random.nextInt(40_000_000)))
            .toEpochSecond();
    long step = 60L * List.of(1, 5, 7, 200).get(random.nextInt(4));
    int count = 1 + random.nextInt(40);
    long start = change - 60L * random.nextInt((int) step * count / 60);

    double[] expected =
        clock.expected(day -> cell -> (double) (day % 7 * 1000 + cell)).inSteps(start, step, count);

    double[] byMinute = new double[count];
    for (long time = start; time < start + step * count; time += 60) {
      ZonedDateTime local = Instant.ofEpochSecond(time).atZone(zone);
      long rate =
          local.toLocalDate().toEpochDay() % 7 * 1000
              + local.toLocalTime().toSecondOfDay() / clock.cellSeconds();
      byMinute[(int) ((time - start) / step)] += 60 * (double) rate;
    }
    assertThat(expected).containsExactly(byMinute);
  }
}
