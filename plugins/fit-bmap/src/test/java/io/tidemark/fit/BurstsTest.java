package io.tidemark.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tidemark.api.fit.FitSettings;
import io.tidemark.api.fit.FitSettings.Cycle;
import io.tidemark.api.fit.Model;
import io.tidemark.api.model.Bmap;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Projection;
import io.tidemark.api.model.SizeLaw;
import io.tidemark.fit.bursts.BurstParameters;
import io.tidemark.fit.math.NegativeBinomial;
import io.tidemark.numerics.MarkovChains;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.hipparchus.random.RandomDataGenerator;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BurstsTest {
  /**
   * Spells of 0.5 a second that last 40 minutes, and of 2 a second that last 20, in whole slots.
   */
  private static SyntheticHistory switching(int days) {
    RandomDataGenerator random = new RandomDataGenerator(2);
    boolean[] high = {false};
    return SyntheticHistory.poisson(
        days,
        time -> {
          high[0] ^= random.nextDouble() < (high[0] ? 0.25 : 0.125);
          return high[0] ? 600 : 150;
        });
  }

  private static Bmap steady(SyntheticHistory past, OptionalInt phases) {
    FitSettings settings =
        new FitSettings(
            Duration.ofMinutes(30),
            ZoneOffset.UTC,
            Set.of(),
            phases,
            Cycle.NONE,
            SyntheticHistory.HOLDING);
    return new BmapFitter().fit(past, settings).traffic().windows().get(0).bmap();
  }

  private static double rateNow(Model model, SyntheticHistory past, double... latest) {
    List<Double> counts = new ArrayList<>(past.counts());
    Arrays.stream(latest).forEach(counts::add);
    SyntheticHistory longer =
        new SyntheticHistory(past.start(), past.slot(), counts, false, List.of());
    Projection projection = model.project(longer, longer.end(), SyntheticHistory.FIVE_MINUTES);
    Bmap first = projection.windows().get(0).bmap();
    return IntStream.range(0, first.phases())
        .mapToDouble(phase -> projection.phases().get(phase) * first.sessionRate(phase))
        .sum();
  }

  @Test
  void poissonTrafficGetsOnePhaseUnlessMoreAreAskedFor() {
    SyntheticHistory past = SyntheticHistory.poisson(7, time -> 300);
    Bmap chosen = steady(past, OptionalInt.empty());
    assertThat(chosen.phases()).isOne();
    assertThat(chosen.batches().get(0).size().mean()).isCloseTo(1, within(0.05));
    assertThat(steady(past, OptionalInt.of(3)).phases()).isEqualTo(3);
  }

  @Test
  void findsTheLevelsAndTheirShares() {
    Bmap bmap = steady(switching(14), OptionalInt.empty());
    assertThat(bmap.phases()).isEqualTo(2);
    assertThat(bmap.sessionRate(0)).isCloseTo(0.5, withinPercentage(2));
    assertThat(bmap.sessionRate(1)).isCloseTo(2, withinPercentage(2));
    assertThat(MarkovChains.stationary(bmap.generator())[1]).isCloseTo(1.0 / 3, within(0.04));
  }

  @Test
  void theSwitchingRatesKeepTheVarianceOfLongCounts() {
    BurstParameters regime =
        new BurstParameters(
            new double[] {1, 4}, new double[] {1, 1}, new double[][] {{0.8, 0.2}, {0.5, 0.5}});
    double[][] rates = regime.switchingRates(60);
    // Correlations sum to (1 + ρ) / (1 − ρ) steps in discrete time, and to 2 / rate in continuous.
    assertThat(2 / (rates[0][1] + rates[1][0])).isCloseTo(60 * 1.3 / 0.7, withinPercentage(1e-6));
    assertThat(rates[1][0] / rates[0][1]).isCloseTo(2.5, withinPercentage(1e-6));
  }

  @Test
  void aProjectionStartsFromThePhaseThatTheLatestCountsShow() {
    SyntheticHistory past = switching(7);
    Model model = past.fit();
    assertThat(rateNow(model, past, 600, 600)).isGreaterThan(1.6);
    assertThat(rateNow(model, past, 150, 150)).isLessThan(0.7);
  }

  @Test
  void batchesGetTheVarianceOfTheCounts() {
    SyntheticHistory singles = SyntheticHistory.poisson(7, time -> 40);
    SyntheticHistory fives =
        new SyntheticHistory(
            singles.start(),
            singles.slot(),
            singles.counts().stream().map(count -> 5 * count).toList(),
            false,
            List.of());
    Bmap bmap = steady(fives, OptionalInt.of(1));
    SizeLaw.Logarithmic size = (SizeLaw.Logarithmic) bmap.batches().get(0).size();
    assertThat(1 / (1 - size.p())).isCloseTo(5, withinPercentage(8));
    assertThat(bmap.sessionRate(0)).isCloseTo(200.0 / 300, withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource({"0.3, 1.5", "8, 1.01", "8, 6", "150, 3"})
  void theLikelihoodIsADistributionWithThatMeanAndDispersion(double mean, double dispersion) {
    double[] moments = new double[3];
    for (int count = 0; count < 2000; count++) {
      double chance =
          Math.exp(
              new NegativeBinomial(dispersion).logLikelihood(count, mean)
                  - Gamma.logGamma(count + 1.0));
      moments[0] += chance;
      moments[1] += chance * count;
      moments[2] += chance * (count - mean) * (count - mean);
    }
    assertThat(moments[0]).isCloseTo(1, withinPercentage(0.01));
    assertThat(moments[1]).isCloseTo(mean, withinPercentage(0.01));
    assertThat(moments[2]).isCloseTo(mean * dispersion, withinPercentage(0.01));
  }

  /** Spells of 20 and of 100 a second that last five seconds, counted each second. */
  @Test
  void slotsOfASecondGetTheirOwnDispersionAndThatOfAMinute() {
    RandomDataGenerator random = new RandomDataGenerator(3);
    List<Double> counts = new ArrayList<>();
    for (boolean high = false; counts.size() < 6 * 3600; high ^= random.nextDouble() < 0.2) {
      counts.add((double) random.nextPoisson(high ? 100 : 20));
    }
    SyntheticHistory past =
        new SyntheticHistory(
            SyntheticHistory.MONDAY, Duration.ofSeconds(1), counts, false, List.of());
    FitSettings settings =
        new FitSettings(
            Duration.ofMinutes(30),
            ZoneOffset.UTC,
            Set.of(),
            OptionalInt.empty(),
            Cycle.NONE,
            new HoldingLaw.Exponential(2));

    Model model = new BmapFitter().fit(past, settings);

    Bmap bmap = model.traffic().windows().get(0).bmap();
    assertThat(bmap.phases()).isEqualTo(2);
    // The rate has a variance of 1,600, and a correlation of 0.6 from one second to the next.
    assertThat(dispersion(bmap, 1)).isCloseTo(1 + 1600 / 60.0, withinPercentage(10));
    assertThat(dispersion(bmap, 60)).isCloseTo(1 + 1600 / 60.0 * 3.875, withinPercentage(20));
    assertThat(new BmapFitter().restore(model.save(), settings).traffic())
        .isEqualTo(model.traffic());
    assertThat(steady(past, OptionalInt.empty()).phases()).as("for sessions of minutes").isOne();
  }

  /** Of two phases that switch at one rate. */
  private static double dispersion(Bmap bmap, double seconds) {
    SizeLaw size = bmap.batches().get(0).size();
    double mean = (bmap.sessionRate(0) + bmap.sessionRate(1)) / 2;
    double forgetting = 2 * bmap.generator().get(0, 1);
    double reached = 1 + Math.expm1(-forgetting * seconds) / (forgetting * seconds);
    return size.meanSquare() / size.mean()
        + 2 * Math.pow(bmap.sessionRate(0) - mean, 2) / mean / forgetting * reached;
  }
}
