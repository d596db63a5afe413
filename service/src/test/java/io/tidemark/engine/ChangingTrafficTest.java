package io.tidemark.engine;

import static io.tidemark.engine.Events.DAY;
import static io.tidemark.engine.Events.HOUR;
import static io.tidemark.engine.Events.counts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tidemark.engine.forecast.ForecastPoint;
import io.tidemark.input.ReceivedObservation;
import io.tidemark.plugins.Plugins;
import java.time.Duration;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.hipparchus.random.RandomDataGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The real fitter and solver. 100 sessions a minute make a load of 300, which needs 341. */
class ChangingTrafficTest {
  private static final double TRUE_CAPACITY = 341;

  private final RandomDataGenerator random = new RandomDataGenerator(1);

  private static LiveStream stream(List<ReceivedObservation> events, String horizons) {
    LiveStream live = new LiveStream();
    live.engine =
        LiveStream.engineWith(
            Plugins.builtIn().fitter("bmap"), "holding", "exponential:3m", "horizon", horizons);
    return live.expect(events);
  }

  private LiveStream poisson(int minutes, IntToDoubleFunction mean) {
    return stream(
        counts(0, minutes, minute -> random.nextPoisson(mean.applyAsDouble(minute))),
        "5m,15m,1h,24h");
  }

  private static void needs(LiveStream live, int minutes, double capacity, double percent) {
    assertThat(live.horizon(minutes).point().required().get(0).time())
        .as("in %d minutes from %s", minutes, live.forecast().issued())
        .isCloseTo(capacity, withinPercentage(percent));
  }

  @Test
  void threeSteadyHoursAreEnough() {
    LiveStream live = poisson(3 * HOUR, minute -> 100).jumpTo(3 * HOUR);

    needs(live, 15, TRUE_CAPACITY, 8);
    needs(live, HOUR, TRUE_CAPACITY, 8);
    needs(live, DAY, TRUE_CAPACITY, 8);
  }

  @Test
  void theCurveReachesTheHorizonBetweenItsRenewals() {
    LiveStream live = poisson(2 * DAY + 9 * HOUR, minute -> 100).jumpTo(2 * DAY);
    for (int now = 2 * DAY + 5; now <= 2 * DAY + 9 * HOUR; now += 5) {
      List<ForecastPoint> curve = live.jumpTo(now).forecast().curve();
      for (int index = 1; index < curve.size(); index++) {
        assertThat(Duration.between(curve.get(index - 1).at(), curve.get(index).at()))
            .isLessThanOrEqualTo(live.engine.settings().window());
      }
    }
  }

  @Test
  void aConstantBillionNeedsNoMarginToSpeakOf() {
    LiveStream live = stream(counts(0, 4 * HOUR, minute -> 1_000_000_000), "15m,1h,24h");

    for (int now = HOUR; now <= 4 * HOUR; now += HOUR) {
      for (int minutes : List.of(15, HOUR, DAY)) {
        needs(live.jumpTo(now), minutes, 3e9, 2);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3 * DAY + 100, 9 * DAY + 620, 22 * DAY + 1000})
  void aLastingFivefoldStepBecomesTheUsualLevel(int step) {
    LiveStream live = poisson(step + 3 * DAY, minute -> minute < step ? 20 : 100).jumpTo(step);

    for (int since = 2 * HOUR; since <= 3 * DAY; since += 2 * HOUR) {
      live.jumpTo(step + since);
      needs(live, 15, TRUE_CAPACITY, 15);
      needs(live, HOUR, TRUE_CAPACITY, 15);
      if (since >= DAY) {
        needs(live, DAY, TRUE_CAPACITY, 35);
      }
    }
  }

  /** The model learns two clear levels, neither of which is anywhere near the new traffic. */
  @ParameterizedTest
  @ValueSource(doubles = {5, 1000, 3_000_000})
  void aNearForecastFollowsTheLastQuarterOfAnHour(double rate) {
    int change = 8 * DAY + 300;
    boolean[] high = {false};
    LiveStream live =
        poisson(
                9 * DAY,
                minute -> {
                  high[0] ^= random.nextDouble() < 0.04;
                  return minute >= change ? rate : high[0] ? 300 : 100;
                })
            .jumpTo(change);

    for (int since = 15; since <= 10 * HOUR; since += 45) {
      assertThat(live.jumpTo(change + since).meanIn(5))
          .as("%d minutes after the change", since)
          .isCloseTo(3 * rate, within(0.25 * 3 * rate + 80));
    }
  }

  @Test
  void afterADropTheCapacityAllowsForTheTrafficToComeBack() {
    int drop = 8 * DAY;
    LiveStream live =
        poisson(9 * DAY, minute -> minute < drop ? 100 : 2).jumpTo(drop).jumpTo(drop + 30);

    assertThat(live.meanIn(5)).isLessThan(40);
    assertThat(live.horizon(15).point().required().get(0).time()).isGreaterThan(200);
  }

  @Test
  void steadyGrowthShowsAWeekAhead() {
    IntToDoubleFunction rate =
        minute ->
            100
                * Math.pow(1.1, minute / (7.0 * DAY))
                * (1 + 0.5 * Math.sin(2 * Math.PI * minute / DAY));
    int now = 28 * DAY + 6 * HOUR;
    LiveStream live =
        stream(counts(0, now, minute -> random.nextPoisson(rate.applyAsDouble(minute))), "7d")
            .jumpTo(now);

    assertThat(live.meanIn(7 * DAY))
        .isCloseTo(3 * rate.applyAsDouble(now + 7 * DAY), withinPercentage(2.5));
  }
}
