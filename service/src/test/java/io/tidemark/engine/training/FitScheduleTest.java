package io.tidemark.engine.training;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidemark.engine.time.Times;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class FitScheduleTest {
  @Test
  void aFleetsDailyFitsAreSpreadEvenlyOverTheMinutesBetweenTheMarks() {
    long now = 100 * Times.DAY;
    int[] fits = new int[5];
    for (int stream = 0; stream < 4000; stream++) {
      FitSchedule schedule = new FitSchedule(FitSchedule.staggerOf("port-" + stream));
      schedule.fitted(now, 0);

      assertThat(schedule.next()).isBetween(now + 1, now + Times.DAY);
      fits[(int) (schedule.next() % Times.MARK / Times.MINUTE)]++;
    }

    assertThat(fits[0]).isZero();
    assertThat(Arrays.stream(fits).skip(1).boxed())
        .allSatisfy(count -> assertThat(count).isBetween(900, 1100));
  }
}
