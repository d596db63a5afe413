package io.tidemark.infinite.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tidemark.api.model.Cohort;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.SizeLaw;
import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Occupancy;
import io.tidemark.api.solve.Outlook;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.hipparchus.distribution.IntegerDistribution;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.distribution.discrete.PascalDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpandedTailTest {
  @ParameterizedTest
  @ValueSource(ints = {20, 300, 10_000})
  void hasTheTailsOfTheTextbookLaws(int size) {
    assertSameTail(CountCumulants.ofFactorial(size, 0, 0, 0, 0), new PoissonDistribution(size));
    // With odds of 3.
    assertSameTail(
        CountCumulants.ofFactorial(
            3.0 * size, 9.0 * size, 54.0 * size, 486.0 * size, 5832.0 * size),
        new PascalDistribution(size, 0.25));
    SurvivingSessions survivors = new SurvivingSessions();
    survivors.add(
        new Cohort(Cohort.Kind.ARRIVED, 10.0 * size, 0, 1, new HoldingLaw.Exponential(1)), 0.6);
    assertSameTail(survivors.cumulants(), new BinomialDistribution(10 * size, 0.6));
  }

  @Test
  void declinesWhatIsFarFromNormal() {
    assertThat(CornishFisher.of(CountCumulants.ofFactorial(1, 0, 0, 0, 0))).isNull();
    // One batch of a hundred or so dwarfs the others' noise.
    assertThat(
            CornishFisher.of(
                CountCumulants.ofFactorial(2000, 0, 0, 0, 0).plus(CountCumulants.aheadInBatch(30))))
        .isNull();
  }

  @Test
  void thoseAheadInABatchAreAsItsSizesSay() {
    SizeLaw sizes = new SizeLaw.Logarithmic(2.0 / 3);
    double[] chances = new double[300];
    for (int size = 1; size < chances.length; size++) {
      for (int ahead = 0; ahead < size; ahead++) {
        chances[ahead] += sizes.probability(size) / sizes.mean();
      }
    }
    double mean =
        IntStream.range(0, chances.length).mapToDouble(ahead -> ahead * chances[ahead]).sum();
    double[] central = new double[6];
    Arrays.setAll(
        central,
        order ->
            IntStream.range(0, chances.length)
                .mapToDouble(ahead -> Math.pow(ahead - mean, order) * chances[ahead])
                .sum());

    CountCumulants ahead = CountCumulants.aheadInBatch(2);

    assertThat(
            new double[] {
              ahead.mean(), ahead.variance(), ahead.third(), ahead.fourth(), ahead.fifth()
            })
        .containsExactly(
            new double[] {
              mean,
              central[2],
              central[3],
              central[4] - 3 * central[2] * central[2],
              central[5] - 10 * central[3] * central[2]
            },
            within(1e-8));
  }

  @Property(tries = 300, seed = "1")
  void neverRisesAndAgreesWithItsCapacities(@ForAll long seed) {
    Random random = new Random(seed);
    Outlook outlook = RandomOutlooks.fitted(random, 7, 0);
    Occupancy load =
        new InfiniteServerForecaster()
            .forecast(outlook, List.of(Duration.ofSeconds(random.nextInt(4000))))
            .get(0);

    for (Basis basis : Basis.values()) {
      long top = load.capacity(1e-12, basis);
      double[] outages =
          LongStream.rangeClosed(0, 2000)
              .mapToDouble(step -> -load.outage(top * step / 2000, basis))
              .toArray();
      assertThat(outages).isSorted();
      for (double epsilon : new double[] {1e-9, 0.95, 0.01, 0.5, 1e-4}) {
        long capacity = load.capacity(epsilon, basis);
        assertThat(load.outage(capacity, basis)).isLessThan(epsilon);
        assertThat(capacity == 0 ? 1 : load.outage(capacity - 1, basis))
            .isGreaterThanOrEqualTo(epsilon);
      }
    }
  }

  private static void assertSameTail(CountCumulants count, IntegerDistribution law) {
    Tail tail =
        new ExpandedTail(
            new CornishFisher[] {CornishFisher.of(count)},
            new double[] {1},
            Double.POSITIVE_INFINITY);
    for (double risk : new double[] {0.9, 0.5, 0.01, 1e-4}) {
      int level = law.inverseCumulativeProbability(1 - risk);
      assertThat(tail.above(level))
          .isCloseTo(1 - law.cumulativeProbability(level), withinPercentage(3));
    }
  }
}
