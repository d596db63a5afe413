package io.tidemark.engine;

import static io.tidemark.engine.Events.DAY;
import static io.tidemark.engine.Events.counts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tidemark.api.solve.Basis;
import io.tidemark.engine.forecast.Forecast;
import io.tidemark.engine.forecast.ForecastPoint;
import io.tidemark.engine.load.Outcome;
import io.tidemark.replay.Playback;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.hipparchus.random.RandomDataGenerator;
import org.junit.jupiter.api.Test;

/** The hourly fitter takes all traffic for Poisson, so these tests know how wrong it is. */
class CalibrationTest {

  private static final int DAYS = 24;

  /** Sessions last a minute, so the load at a mark is the count of the minute before. */
  private static List<ForecastPoint> forecasts(IntUnaryOperator count) {
    StreamEngine engine =
        LiveStream.engineWith(
            new HourlyFitter(),
            "holding",
            "deterministic:1m",
            "horizon",
            "15m",
            "epsilon",
            "0.01",
            "history",
            "6d",
            "capacity",
            "430");
    List<ForecastPoint> points = new ArrayList<>();
    Playback.play(
        engine,
        counts(0, DAYS * DAY, count),
        Events.at(DAYS * DAY),
        Outcome.SPACING,
        new Playback.Listener() {
          @Override
          public void forecast(Forecast forecast) {
            points.add(forecast.horizons().get(1).point());
          }
        });
    return points;
  }

  private static double capacityOnDay(List<ForecastPoint> points, int day) {
    return capacityBetween(points, day * DAY, (day + 1) * DAY);
  }

  private static double capacityBetween(List<ForecastPoint> points, int from, int until) {
    return points.stream()
        .filter(
            point -> !point.at().isBefore(Events.at(from)) && point.at().isBefore(Events.at(until)))
        .mapToDouble(point -> point.required().get(0).time())
        .average()
        .orElseThrow();
  }

  @Test
  void widensMarginsThatWereTooNarrow() {
    // Batches of 4 have twice Poisson's deviation. The 99% points are 496 and, for Poisson, 447.
    RandomDataGenerator random = new RandomDataGenerator(1);
    List<ForecastPoint> points = forecasts(minute -> 4 * random.nextPoisson(100));
    assertThat(points.get(0).required().get(0).time() - points.get(0).mean())
        .as("before any evidence")
        .isCloseTo(47, within(3.0));
    assertThat(capacityOnDay(points, DAYS - 1)).isBetween(478.0, 500.0);
  }

  @Test
  void narrowsMarginsThatWereTooWide() {
    // Even between 380 and 420.
    Random random = new Random(1);
    assertThat(capacityOnDay(forecasts(minute -> random.nextInt(380, 421)), DAYS - 1))
        .isBetween(419.0, 428.0);
  }

  @Test
  void leavesARightModelAloneAndExcusesOneIncident() {
    RandomDataGenerator random = new RandomDataGenerator(1);
    int incident = 4 * DAY + 300;
    List<ForecastPoint> points =
        forecasts(
            minute ->
                random.nextPoisson(minute >= incident && minute < incident + 360 ? 4000 : 400));
    // The incident leaves the model's history on day 10, and the model then regains its weight.
    for (int day = 13; day < DAYS; day++) {
      assertThat(capacityOnDay(points, day))
          .as("day %d", day)
          .isCloseTo(447, withinPercentage(1.5));
    }
  }

  @Test
  void outagesAgreeWithCapacities() {
    RandomDataGenerator random = new RandomDataGenerator(1);
    List<ForecastPoint> points =
        forecasts(minute -> 2 * random.nextPoisson(minute / 60 % 24 * 4 + 150));
    for (Basis basis : Basis.values()) {
      assertThat(points.stream().map(point -> point.required().get(0).on(basis) <= 430))
          .contains(true, false);
      assertThat(points)
          .allMatch(
              point ->
                  (point.outage().orElseThrow().on(basis) < 0.01)
                      == (point.required().get(0).on(basis) <= 430));
    }
  }

  @Test
  void aLoadThatWandersSlowlyIsForecastFromItsPresentValue() {
    // At the 99% point the load is 147 above its mean, but only 18 above that of 15 minutes ago.
    Random random = new Random(1);
    int[] loads = new int[DAYS * DAY];
    double level = 0;
    for (int minute = 0; minute < loads.length; minute++) {
      level = 0.9995 * level + 2 * random.nextGaussian();
      loads[minute] = (int) (400 + level);
    }

    double[] spare =
        forecasts(minute -> loads[minute]).stream()
            .filter(
                point ->
                    point.at().isAfter(Events.at(10 * DAY))
                        && point.at().isBefore(Events.at(DAYS * DAY)))
            .mapToDouble(
                point ->
                    point.required().get(0).time()
                        - loads[(int) Duration.between(Events.at(1), point.at()).toMinutes()])
            .toArray();

    assertThat(Arrays.stream(spare).average().orElseThrow()).isBetween(15.0, 36.0);
    assertThat(Arrays.stream(spare).filter(each -> each < 0).count() / (double) spare.length)
        .isBetween(0.004, 0.015);
  }

  @Test
  void marginsWidenWhileTrafficIsUnsteadyAndNarrowAfterIt() {
    // For half a day sessions come in nines, with three times the deviation and the same mean.
    RandomDataGenerator random = new RandomDataGenerator(1);
    int unsteady = 20 * DAY;
    List<ForecastPoint> points =
        forecasts(
            minute ->
                minute >= unsteady && minute < unsteady + DAY / 2
                    ? 9 * random.nextPoisson(400.0 / 9)
                    : random.nextPoisson(400));
    double before = capacityBetween(points, unsteady - DAY, unsteady);
    assertThat(capacityBetween(points, unsteady + 180, unsteady + DAY / 2) - 400)
        .isGreaterThan(1.25 * (before - 400));
    assertThat(capacityBetween(points, unsteady + DAY, unsteady + 2 * DAY))
        .isCloseTo(before, withinPercentage(3));
  }

  @Test
  void anHourThatVariesMoreThanTheOthersGetsMore() {
    // Until six each morning sessions come in nines. The 99% points are 549 then, and else 447.
    // One margin for the whole day would give about 505.
    RandomDataGenerator random = new RandomDataGenerator(1);
    List<ForecastPoint> points =
        forecasts(
            minute ->
                minute % DAY < 360 ? 9 * random.nextPoisson(400.0 / 9) : random.nextPoisson(400));
    int last = (DAYS - 1) * DAY;
    assertThat(capacityBetween(points, last + 30, last + 330)).isCloseTo(549, withinPercentage(7));
    assertThat(capacityBetween(points, last + 480, last + 1320))
        .isCloseTo(447, withinPercentage(5));
  }
}
