package io.tidemark.buffer.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.tidemark.api.model.Batch;
import io.tidemark.api.model.Bmap;
import io.tidemark.api.model.Cohort;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Matrix;
import io.tidemark.api.model.Projection;
import io.tidemark.api.model.SizeLaw;
import io.tidemark.api.model.Window;
import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Occupancy;
import io.tidemark.api.solve.Outlook;
import io.tidemark.numerics.RandomVariates;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class BufferForecasterTest {
  private static final HoldingLaw UNUSED = new HoldingLaw.Exponential(1);
  private static final int LEAD = 300;
  private static final int RUNS = 10_000;

  static Stream<Arguments> outlooks() {
    SizeLaw batches = new SizeLaw.Logarithmic(0.8);
    return Stream.of(
        arguments("Poisson", steady(Bmap.poisson(0.8), 1.0)),
        arguments("logarithmic batches", steady(phases(batches, 0, 0.6), 1.0)),
        arguments("overload", steady(phases(batches, 0, 1.5), 1.0)),
        arguments("phases that switch", steady(phases(batches, 0.01, 0.3, 1.3), 0.5, 0.5)),
        arguments(
            "phases that switch fast", steady(phases(SizeLaw.SINGLE, 0.2, 0.1, 1.5), 0.5, 0.5)),
        arguments(
            "phases that never switch", steady(phases(batches, 0, 0.2, 0.7, 1.4), 0.7, 0.25, 0.05)),
        arguments(
            "a peak that drains",
            new Projection(
                List.of(
                    new Window(0, Bmap.poisson(2), UNUSED),
                    new Window(120, Bmap.poisson(0.4), UNUSED)),
                List.of(1.0))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("outlooks")
  void thePlacesAreNearThoseThatRunsOfTheQueueNeed(String name, Projection arrivals) {
    RandomVariates draws = new RandomVariates(1);
    double[] held =
        IntStream.range(0, RUNS)
            .mapToDouble(run -> Math.ceil(workLeft(arrivals, draws)))
            .sorted()
            .toArray();

    Occupancy forecast = forecast(1, arrivals, List.of(), LEAD);

    assertThat((double) forecast.capacity(0.01, Basis.TIME))
        .isCloseTo(held[RUNS * 99 / 100], withinPercentage(15));
    assertThat(forecast.mean())
        .isCloseTo(Arrays.stream(held).average().orElseThrow(), withinPercentage(20));
  }

  @Test
  void poissonArrivalsSettleIntoTheQueueOfErlang() {
    Occupancy forecast = forecast(1000, steady(Bmap.poisson(900), 1.0), List.of(), 3600);

    // M/D/1 at a load of 0.9.
    assertThat(forecast.mean()).isCloseTo(4.95, withinPercentage(0.1));
    assertThat(forecast.outage(30, Basis.TIME)).isCloseTo(0.001867, withinPercentage(2));
    assertThat(forecast.outage(31, Basis.ARRIVAL)).isCloseTo(0.001867, withinPercentage(2));
  }

  @Test
  void aBacklogThatTheCountsShowDrainsAtTheSpareRate() {
    List<Cohort> seen =
        List.of(
            new Cohort(Cohort.Kind.ARRIVED, 9000, 0, 60, UNUSED),
            new Cohort(Cohort.Kind.ARRIVED, 12_000, 60, 120, UNUSED),
            new Cohort(Cohort.Kind.ARRIVED, 100, 120, 180, UNUSED));
    Projection arrivals = steady(Bmap.poisson(50), 1.0);

    assertThat(forecast(100, arrivals, seen, 0).mean()).isCloseTo(9000, within(1.0));
    assertThat(forecast(100, arrivals, seen, 0).capacity(0.01, Basis.TIME)).isEqualTo(9000);
    assertThat(forecast(100, arrivals, seen, 100).mean()).isCloseTo(4000, within(1.0));
    assertThat(forecast(100, arrivals, seen, 300).mean()).isCloseTo(0.75, within(0.02));
  }

  @Test
  void aNearForecastAllowsForTheBurstsOfTheLastHourAndAddsNothingToSmoothTraffic() {
    Projection model = steady(Bmap.poisson(80), 1.0);
    RandomVariates draws = new RandomVariates(1);
    List<Cohort> smooth = new ArrayList<>();
    List<Cohort> bursty = new ArrayList<>();
    for (int age = 0; age < 3600; age += 10) {
      smooth.add(
          new Cohort(Cohort.Kind.ARRIVED, (double) draws.poisson(800), age, age + 10, UNUSED));
      // A minute in ten brings 1,800 more than is served.
      bursty.add(
          new Cohort(Cohort.Kind.ARRIVED, age / 60 % 10 == 5 ? 1300 : 745, age, age + 10, UNUSED));
    }
    // There is room for a burst larger than any that was seen.
    assertThat(forecast(100, model, bursty, 60).capacity(0.01, Basis.TIME)).isBetween(1800L, 3300L);
    for (double epsilon : new double[] {0.01, 1e-6}) {
      assertThat(forecast(100, model, smooth, 60).capacity(epsilon, Basis.TIME))
          .isEqualTo(forecast(100, model, List.of(), 60).capacity(epsilon, Basis.TIME));
    }
  }

  @Test
  void theTimeBeforeTheFirstRecordLeavesNoBacklog() {
    List<Cohort> seen =
        List.of(
            new Cohort(Cohort.Kind.ARRIVED, 6600, 0, 60, UNUSED),
            new Cohort(Cohort.Kind.EXPECTED, 110.0 * 86_340, 60, 86_400, UNUSED));
    assertThat(forecast(100, steady(Bmap.poisson(110), 1.0), seen, 0).mean())
        .isCloseTo(600, within(1.0));
  }

  private static Occupancy forecast(double rate, Projection arrivals, List<Cohort> seen, int lead) {
    return new BufferForecaster(rate)
        .forecast(
            new Outlook(arrivals, seen, OptionalLong.empty()), List.of(Duration.ofSeconds(lead)))
        .get(0);
  }

  private static Projection steady(Bmap bmap, Double... phases) {
    return new Projection(List.of(new Window(0, bmap, UNUSED)), List.of(phases));
  }

  /** Phases with these packets a second, each of which switches to the next at one rate. */
  private static Bmap phases(SizeLaw size, double switching, double... rates) {
    double[] batches = Arrays.stream(rates).map(rate -> rate / size.mean()).toArray();
    double[][] d0 = new double[rates.length][rates.length];
    for (int phase = 0; phase < rates.length; phase++) {
      d0[phase][phase] = -batches[phase] - switching;
      d0[phase][(phase + 1) % rates.length] += switching;
    }
    return new Bmap(Matrix.of(d0), List.of(new Batch(Matrix.diagonal(batches), size)));
  }

  /** One run of a queue that serves a packet a second, event by event. */
  private static double workLeft(Projection arrivals, RandomVariates draws) {
    List<Window> windows = arrivals.windows();
    int phase = draws.index(arrivals.phases());
    double work = 0;
    double time = 0;
    for (int index = 0; index < windows.size(); index++) {
      Bmap bmap = windows.get(index).bmap();
      Batch batch = bmap.batches().get(0);
      double end = index + 1 < windows.size() ? windows.get(index + 1).start() : LEAD;
      while (time < end) {
        double leaving = -bmap.d0().get(phase, phase);
        double next = Math.min(end, time + draws.exponential(leaving));
        work = Math.max(0, work - (next - time));
        time = next;
        if (time < end && draws.uniform() * leaving < batch.rates().get(phase, phase)) {
          work += (double) draws.size(batch.size());
        } else if (time < end) {
          phase = (phase + 1) % bmap.phases();
        }
      }
    }
    return work;
  }
}
