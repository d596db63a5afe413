package io.tidemark.engine.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tidemark.api.model.Bmap;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Projection;
import io.tidemark.api.model.Window;
import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Occupancy;
import io.tidemark.api.solve.Outlook;
import io.tidemark.engine.FiniteSolversTest;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Size;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;

class CalibratedOccupancyTest {
  private record Poisson(double mean) implements Occupancy {
    @Override
    public double outage(long capacity, Basis basis) {
      return 1
          - new PoissonDistribution(mean)
              .cumulativeProbability((int) capacity - (basis == Basis.TIME ? 0 : 1));
    }
  }

  @Property(tries = 200, seed = "3")
  void isOneDistributionWhateverTheFactors(
      @ForAll @DoubleRange(min = -8, max = 8) double logMean,
      @ForAll @Size(3) List<@DoubleRange(min = 0.3, max = 6) Double> factors,
      @ForAll @DoubleRange(min = -14, max = -0.1) double logEpsilon,
      @ForAll @Size(3) List<@DoubleRange(min = 0.02, max = 20) Double> simpleFactors,
      @ForAll @DoubleRange(min = -8, max = 8) double logSimple,
      @ForAll @DoubleRange(min = 0, max = 1) double weight,
      @ForAll @DoubleRange(min = 0, max = 1) double share,
      @ForAll Basis basis) {
    Occupancy stretched =
        new CalibratedOccupancy(
            new Poisson(Math.exp(logMean)),
            new Blend(
                array(factors),
                array(simpleFactors),
                weight * share,
                weight * (1 - share),
                share,
                Math.min(1, 2 * share)),
            new SimpleForecasts(
                Math.exp(logSimple),
                Math.exp(logMean - logSimple / 4),
                Math.exp(logMean + Math.abs(logSimple))));
    double epsilon = Math.exp(logEpsilon);
    long capacity = stretched.capacity(epsilon, basis);
    assertThat(stretched.outage(capacity, basis)).isBetween(0.0, Math.nextDown(epsilon));
    for (long fewer = Math.max(0, capacity - 20); fewer < capacity; fewer++) {
      assertThat(stretched.outage(fewer, basis))
          .isBetween(Math.max(epsilon, stretched.outage(fewer + 1, basis)), 1.0);
    }
  }

  @Test
  void multipliesEachRisksMarginAndLeavesTheLowerHalf() {
    // Poisson(10000) falls to 10%, 1% and 0.1% at 127.8, 232.9 and 309.9 above its mean.
    Occupancy stretched =
        new CalibratedOccupancy(
            new Poisson(10_000), Blend.stretching(1, 2, 3), SimpleForecasts.NONE);
    assertThat(stretched.capacity(0.1, Basis.TIME)).isEqualTo(10_128);
    assertThat(stretched.capacity(0.01, Basis.TIME)).isEqualTo(10_466);
    assertThat(stretched.capacity(0.001, Basis.TIME)).isEqualTo(10_930);
    assertThat(stretched.capacity(0.01, Basis.ARRIVAL)).isEqualTo(10_467);
    assertThat(stretched.capacity(0.95, Basis.TIME))
        .isEqualTo(new Poisson(10_000).capacity(0.95, Basis.TIME));
  }

  @Test
  void aStretchOfTheLoadsMarginRaisesTheServersByAsMuch() {
    Window traffic = new Window(0, Bmap.poisson(100), new HoldingLaw.Exponential(1));
    Outlook outlook =
        new Outlook(
            new Projection(List.of(traffic), List.of(1.0)), List.of(), OptionalLong.empty());
    for (String solver : List.of("loss", "wait", "retrial")) {
      Occupancy raw =
          FiniteSolversTest.forecaster(solver)
              .forecast(outlook, List.of(Duration.ofMinutes(1)))
              .get(0);
      Occupancy stretched =
          new CalibratedOccupancy(raw, Blend.stretching(2, 2, 2), SimpleForecasts.NONE);
      long servers = raw.capacity(0.01, Basis.TIME);
      assertThat(stretched.offered().capacity(0.01, Basis.TIME)).isCloseTo(148, within(1L));
      assertThat(stretched.capacity(0.01, Basis.TIME))
          .isCloseTo(2 * servers - 102, within(1L))
          .isEqualTo(stretched.capacity(0.01, Basis.ARRIVAL));
    }
  }

  @Test
  void aPersistentForecastWithAllTheWeightTakesTheModelsPlace() {
    // The scale at a load of 24 is 14.8.
    double[] factors = {0.1, 0.25, 0.5};
    Occupancy blended =
        new CalibratedOccupancy(
            new Poisson(70),
            new Blend(factors, factors, 1, 0, 1, 1),
            new SimpleForecasts(24, 30, 40));

    assertThat(blended.mean()).isEqualTo(24);
    assertThat(blended.capacity(0.01, Basis.TIME)).isEqualTo(28);
    assertThat(blended.capacity(0.001, Basis.TIME)).isEqualTo(32);
  }

  private static double[] array(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  @Test
  void arrivalsThatSeeWhatTheClockSeesNeedOnePlaceMore() {
    Occupancy rushed =
        new Occupancy() {
          @Override
          public double mean() {
            return 100;
          }

          @Override
          public double outage(long capacity, Basis basis) {
            return new Poisson(basis == Basis.TIME ? 100 : 140).outage(capacity, basis);
          }
        };
    double[] same = {1, 1, 1};

    assertThat(
            DoubleStream.of(0, 0.5, 1)
                .mapToObj(
                    share ->
                        new CalibratedOccupancy(
                                rushed, new Blend(same, same, 0, 0, 0, share), SimpleForecasts.NONE)
                            .capacity(0.01, Basis.ARRIVAL)))
        .containsExactly(125L, 139L, 169L);
  }

  @Test
  void forecastsWithoutARecordMayOnlyRaiseACapacity() {
    double[] same = {1, 1, 1};
    Blend unproven = new Blend(same, same, 0.5, 0.5, 0, 1);
    Occupancy raw = new Poisson(100);
    Occupancy low = new CalibratedOccupancy(raw, unproven, new SimpleForecasts(20, 20, 30));
    assertThat(low.mean()).isEqualTo(100);
    assertThat(low.capacity(0.01, Basis.TIME)).isEqualTo(raw.capacity(0.01, Basis.TIME));
    // Half of 99 + 39.8, and half of the peak less a half.
    assertThat(
            new CalibratedOccupancy(raw, unproven, new SimpleForecasts(99, 100, 150))
                .capacity(0.01, Basis.TIME))
        .isEqualTo(145);
  }
}
