package io.tidemark.buffer.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tidemark.api.model.Cohort;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.numerics.RandomVariates;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Forecasts a minute ahead for traffic of which the model knows only the mean. */
class MeasuredBacklogTest {
  private static final HoldingLaw UNUSED = new HoldingLaw.Exponential(1);
  private static final int LEAD = 60;
  private static final int SECONDS = 3 * 3600;
  private static final int RUNS = 10;

  @ParameterizedTest
  @CsvSource({"1.4, 0.7", "1.4, 0.9", "1.2, 0.8"})
  void longRangeDependentTrafficIsMissedAboutAsOftenAsAsked(double shape, double load) {
    int checked = 0;
    int missed = 0;
    for (int run = 0; run < RUNS; run++) {
      double[] counts = trains(shape, new RandomVariates(run));
      double mean = Arrays.stream(counts).average().orElseThrow();
      double[] backlogs = new double[SECONDS + 1];
      for (int second = 0; second < SECONDS; second++) {
        backlogs[second + 1] = Math.max(0, backlogs[second] + counts[second] - mean / load);
      }
      for (int now = 600; now + LEAD <= SECONDS; now += LEAD) {
        VarianceTimeCurve traffic = VarianceTimeCurve.of(cohorts(counts, now), 0).orElseThrow();
        double came = backlogs[now + LEAD];
        checked++;
        missed +=
            came > 0
                    && MeasuredBacklog.of(traffic, backlogs[now], mean / load, LEAD).above(came)
                        < 0.01
                ? 1
                : 0;
      }
    }

    assertThat((double) missed / checked).isBetween(0.003, 0.02);
  }

  @Test
  void poissonCountsHaveAVarianceEqualToTheirMean() {
    RandomVariates draws = new RandomVariates(1);
    double[] counts = new double[3600];
    Arrays.setAll(counts, second -> (double) draws.poisson(50));

    VarianceTimeCurve traffic =
        VarianceTimeCurve.of(cohorts(counts, counts.length), 0).orElseThrow();

    assertThat(traffic.rate()).isCloseTo(50, withinPercentage(1));
    assertThat(traffic.variance(1)).isCloseTo(50, withinPercentage(8));
    assertThat(traffic.variance(10)).isCloseTo(500, withinPercentage(20));
  }

  @Property(tries = 100, seed = "1")
  void anyCountsGiveATailThatFalls(
      @ForAll @Size(min = 20, max = 200) List<@IntRange(max = 1000) Integer> seen,
      @ForAll @IntRange(min = 1, max = 6) int lead) {
    double[] counts = seen.stream().mapToDouble(Integer::doubleValue).toArray();
    MeasuredBacklog backlog =
        MeasuredBacklog.of(
            VarianceTimeCurve.of(cohorts(counts, counts.length), 0).orElseThrow(), 100, 400, lead);

    List<Double> tail =
        DoubleStream.of(1e9, 1e4, 1000, 100, 0).map(backlog::above).boxed().toList();

    assertThat(tail).isSorted().allSatisfy(chance -> assertThat(chance).isBetween(0.0, 1.0));
    assertThat(tail.get(0)).isLessThan(1e-9);
  }

  /** Three trains start each second. Each sends 30 packets a second, for a time of Pareto's law. */
  private static double[] trains(double shape, RandomVariates draws) {
    double[] changes = new double[SECONDS + 1];
    for (int start = -SECONDS; start < SECONDS; start++) {
      for (long train = draws.poisson(3); train > 0; train--) {
        double end = start + Math.floor(Math.pow(1 - draws.uniform(), -1 / shape));
        if (end > 0) {
          changes[Math.max(0, start)]++;
          changes[(int) Math.min(SECONDS, end)]--;
        }
      }
    }
    double[] counts = new double[SECONDS];
    double sending = 0;
    for (int second = 0; second < SECONDS; second++) {
      sending += changes[second];
      counts[second] = (double) draws.poisson(30 * sending);
    }
    return counts;
  }

  private static List<Cohort> cohorts(double[] counts, int now) {
    return IntStream.range(0, Math.min(now, 3600))
        .mapToObj(
            age -> new Cohort(Cohort.Kind.ARRIVED, counts[now - 1 - age], age, age + 1, UNUSED))
        .toList();
  }
}
