package io.tidemark.engine.overrun;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tidemark.api.model.HoldingLaw;
import io.tidemark.engine.time.Times;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holds the path against the exact first passage of an M/M/∞ load that is looked at each minute.
 */
class LoadPathTest {
  private static LoadPath stationary(double load, double holdingMinutes, int minutes) {
    PoissonDistribution law = new PoissonDistribution(load);
    TailQuantiles tail =
        TailQuantiles.of(
            load,
            risk -> {
              int enough = law.inverseCumulativeProbability(1 - risk);
              return enough
                  - (risk - 1 + law.cumulativeProbability(enough)) / law.probability(enough);
            });
    NavigableMap<Long, TailQuantiles> points = new TreeMap<>();
    IntStream.concat(
            IntStream.of(5, minutes),
            IntStream.iterate(0, minute -> minute < minutes, minute -> minute + 30))
        .forEach(minute -> points.put(minute * Times.MINUTE, tail));
    return new LoadPath(
        points,
        LoadDynamics.ofSessions(new HoldingLaw.Exponential(60 * holdingMinutes)),
        Times.MINUTE,
        true);
  }

  /** Follows the chain of loads up to the capacity: each minute some stay, and some arrive. */
  private static double exact(double load, double holdingMinutes, int capacity, int minutes) {
    double stay = Math.exp(-1 / holdingMinutes);
    double[] arrive =
        IntStream.rangeClosed(0, capacity)
            .mapToDouble(new PoissonDistribution(load * (1 - stay))::probability)
            .toArray();
    double[][] next = new double[capacity + 1][capacity + 1];
    for (int from = 0; from <= capacity; from++) {
      BinomialDistribution staying = new BinomialDistribution(from, stay);
      for (int stayed = 0; stayed <= from; stayed++) {
        double chance = staying.probability(stayed);
        for (int to = stayed; to <= capacity; to++) {
          next[from][to] += chance * arrive[to - stayed];
        }
      }
    }
    double[] within =
        IntStream.rangeClosed(0, capacity)
            .mapToDouble(new PoissonDistribution(load)::probability)
            .toArray();
    for (int minute = 0; minute < minutes; minute++) {
      double[] after = new double[capacity + 1];
      for (int from = 0; from <= capacity; from++) {
        for (int to = 0; to <= capacity; to++) {
          after[to] += within[from] * next[from][to];
        }
      }
      within = after;
    }
    return 1 - Arrays.stream(within).sum();
  }

  @ParameterizedTest
  @CsvSource({
    "10, 3, 18, 15",
    "10, 3, 21, 60",
    "60, 3, 79, 15",
    "60, 3, 85, 60",
    "60, 3, 92, 1440",
    "60, 30, 79, 60",
    "60, 30, 88, 1440",
    "60, 0.5, 85, 60",
    "300, 10, 341, 60",
    "300, 120, 341, 1440"
  })
  void isWithinATenthOfTheExactChance(double load, double holding, int capacity, int minutes) {
    double chance =
        stationary(load, holding, minutes).chance(time -> capacity, minutes * Times.MINUTE);

    assertThat(chance).isCloseTo(exact(load, holding, capacity, minutes), withinPercentage(10));
  }

  @Property(tries = 60, seed = "1")
  void theCapacityIsTheSmallestThatKeepsTheRisk(
      @ForAll @IntRange(min = 1, max = 5000) int load,
      @ForAll @IntRange(min = 1, max = 300) int holding,
      @ForAll @IntRange(min = 1, max = 5) int nines) {
    LoadPath path = stationary(load, holding, 60);
    double risk = Math.pow(10, -nines);

    double capacity =
        path.capacity(tried -> path.chance(unused -> tried, Times.HOUR), risk, Times.HOUR, 0);

    assertThat(path.chance(time -> capacity, Times.HOUR)).isLessThan(risk);
    assertThat(path.chance(time -> capacity - 1, Times.HOUR)).isGreaterThanOrEqualTo(risk);
  }
}
