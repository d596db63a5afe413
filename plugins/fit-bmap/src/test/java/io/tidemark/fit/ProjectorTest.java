package io.tidemark.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tidemark.api.fit.Model;
import io.tidemark.api.model.Projection;
import io.tidemark.api.model.Window;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProjectorTest {
  private static final SyntheticHistory HISTORY =
      SyntheticHistory.poisson(15, time -> 200 - 150 * Math.cos(Math.PI * time.getHour() / 12));
  private static final Model MODEL = HISTORY.fit();

  @ParameterizedTest
  @ValueSource(ints = {135, 610, 1440, 3000})
  void aProjectionForSomeLeadsHasFewerWindowsButTheSameTraffic(int minutes) {
    Duration lead = Duration.ofMinutes(minutes);
    Projection fine = MODEL.project(HISTORY, HISTORY.end(), lead.plusSeconds(1));
    Projection coarse = MODEL.project(HISTORY, HISTORY.end(), List.of(Duration.ZERO, lead));
    double end = (double) lead.toSeconds();

    assertThat(coarse.windows().size()).isLessThanOrEqualTo(Math.min(fine.windows().size(), 40));
    assertThat(arrivals(coarse, 0, end)).isCloseTo(arrivals(fine, 0, end), withinPercentage(1));
    assertThat(arrivals(coarse, end - 1800, end))
        .isCloseTo(arrivals(fine, end - 1800, end), withinPercentage(0.01));
  }

  private static double arrivals(Projection projection, double from, double to) {
    List<Window> windows = projection.windows();
    double sum = 0;
    for (int index = 0; index < windows.size(); index++) {
      double end = index + 1 < windows.size() ? Math.min(to, windows.get(index + 1).start()) : to;
      double length = Math.max(0, end - Math.max(from, windows.get(index).start()));
      for (int phase = 0; phase < projection.phases().size(); phase++) {
        sum +=
            length * projection.phases().get(phase) * windows.get(index).bmap().sessionRate(phase);
      }
    }
    return sum;
  }
}
