package io.tidemark.engine;

import static io.tidemark.engine.Events.DAY;
import static io.tidemark.engine.Events.HOUR;
import static io.tidemark.engine.Events.STREAM;
import static io.tidemark.engine.Events.at;
import static io.tidemark.engine.Events.counts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tidemark.api.BadInputException;
import io.tidemark.api.decode.Observation;
import io.tidemark.api.model.Cohort;
import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Forecaster;
import io.tidemark.api.solve.Occupancy;
import io.tidemark.api.solve.Outlook;
import io.tidemark.engine.forecast.Forecast;
import io.tidemark.engine.forecast.ForecastPoint;
import io.tidemark.engine.forecast.ForecastQueries;
import io.tidemark.engine.load.PastLoad;
import io.tidemark.engine.settings.StreamSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EngineForecastTest {
  /** Ten arrivals a minute, and a hundred from 08:00 to 09:00; it is now the second day. */
  private static LiveStream morningPeak(int minuteOfDay, String... settings) {
    String[] all =
        Stream.concat(Stream.of("holding", "deterministic:10m"), Stream.of(settings))
            .toArray(String[]::new);
    return new LiveStream(all)
        .expect(counts(0, 3 * DAY, minute -> minute % DAY / HOUR == 8 ? 100 : 10))
        .jumpTo(DAY + minuteOfDay);
  }

  @Test
  void aForecastIsTheSurvivorsOfWhatWasSeenPlusNewArrivals() {
    LiveStream live =
        new LiveStream("holding", "deterministic:20m")
            .expect(counts(0, 2 * HOUR, minute -> minute < 118 ? 10 : 500));
    live.jumpTo(110).runTo(120);
    assertThat(live.meanIn(0)).isCloseTo(18 * 10 + 2 * 500, within(0.01));
    assertThat(live.horizon(0).point().required().get(0).time()).isEqualTo(1180);
    assertThat(live.horizon(15).point().at()).isEqualTo(at(135));
    double rate = live.snapshot().model().orElseThrow().expectedArrivals(at(120), at(121));
    assertThat(live.meanIn(15)).isCloseTo(3 * 10 + 2 * 500 + 15 * rate, within(0.01));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "exponential:3m|3",
        "deterministic:5h|300",
        "lognormal:20m,cv=4|20",
        "pareto:3m,shape=1.3|3",
        "exponential:7d|10080"
      })
  void steadyTrafficObeysLittlesLawThroughGapsAndFromAShortHistory(
      String holding, double meanMinutes) {
    LiveStream live =
        new LiveStream("holding", holding)
            .expect(counts(0, 100, minute -> 10))
            .expect(counts(170, 180, minute -> 10));
    live.jumpTo(180);
    assertThat(live.meanIn(0)).isCloseTo(10 * meanMinutes, withinPercentage(0.5));
    assertThat(live.meanIn(HOUR)).isCloseTo(10 * meanMinutes, withinPercentage(0.5));
  }

  @Test
  void aSolverGetsAFewDozenCohortsHoweverLongTheHistory() {
    LiveStream live =
        new LiveStream("holding", "lognormal:1h,cv=5")
            .expect(counts(0, 5 * DAY, minute -> 10))
            .jumpTo(5 * DAY);
    List<Outlook> outlooks = new ArrayList<>();
    Forecaster recording =
        (outlook, leads) -> {
          outlooks.add(outlook);
          return LiveStream.SOLVER.forecast(outlook, leads);
        };
    live.commit();
    StreamEngine.restore(Events.STREAM, live.engine.settings(), live.fitter, recording, live.store)
        .issue(Events.at(5 * DAY));
    assertThat(outlooks.get(0).cohorts()).hasSizeBetween(20, 40);
  }

  @Test
  void theRecommendationCoversThePeakBetweenNowAndTheHorizon() {
    LiveStream live = morningPeak(12 * HOUR);
    ForecastPoint.Required atTheHorizon = live.horizon(DAY).point().required().get(0);
    assertThat(atTheHorizon.both()).isBetween(120.0, 130.0);
    // The 99% quantile of a Poisson number with a mean of 1,000, and one for the arrival itself.
    // A day and a half of history adds a twentieth to the margin.
    assertThat(live.horizon(DAY).recommended().get(0)).isBetween(1075.0, 1080.0);
    assertThat(live.horizon(HOUR).recommended().get(0)).isLessThan(135);
    assertThat(live.forecast().curve())
        .extracting(ForecastPoint::at)
        .isSorted()
        .startsWith(at(DAY + 12 * HOUR))
        .endsWith(at(2 * DAY + 12 * HOUR));
  }

  @Test
  void theNextShortfallIsFoundToTheMinuteNearAndFar() {
    // The mean passes 460 four minutes into the peak, and the margin for 1% is about 50.
    for (int now : new int[] {2 * HOUR, 7 * HOUR + 41}) {
      Forecast forecast = morningPeak(now, "capacity", "500").forecast();
      assertThat(forecast.shortfalls().get(0).first().orElseThrow().at())
          .isEqualTo(at(DAY + 8 * HOUR + 4));
    }
    assertThat(morningPeak(2 * HOUR, "capacity", "2000").forecast().shortfalls())
        .hasSize(2)
        .allMatch(shortfall -> shortfall.first().isEmpty());
    assertThat(morningPeak(2 * HOUR).forecast().shortfalls()).isEmpty();
  }

  @Test
  void pastTheLeadTimeOutageIsJudgedAgainstWhatScalingCanReach() {
    LiveStream live = morningPeak(7 * HOUR, "capacity", "200", "max-capacity", "2000");
    assertThat(live.forecast().shortfalls()).allMatch(shortfall -> shortfall.first().isEmpty());
    assertThat(live.horizon(DAY).peakOutage().orElseThrow().time()).isLessThan(1e-6);
    live.runTo(DAY + 7 * HOUR + 55);
    assertThat(live.forecast().shortfalls().get(0).first().orElseThrow().at())
        .isEqualTo(at(DAY + 8 * HOUR + 1));
    assertThat(live.horizon(HOUR).peakOutage().orElseThrow().time()).isGreaterThan(0.99);
    assertThat(live.horizon(HOUR).point().outage().orElseThrow().time()).isLessThan(1e-6);
  }

  @Test
  void theLatestReportedCapacityOverridesTheSettingOverTheWholeCurve() {
    LiveStream live = morningPeak(2 * HOUR, "capacity", "500");
    live.accept(new Observation.Capacity(STREAM, at(DAY + 2 * HOUR), 2000));
    live.accept(new Observation.Capacity(STREAM, at(DAY), 1));
    live.runTo(DAY + 2 * HOUR + 1);
    assertThat(live.snapshot().provisioned()).hasValue(2000);
    assertThat(live.forecast().curve())
        .allMatch(point -> point.outage().orElseThrow().capacity() == 2000);
  }

  @Test
  void outageAndCapacityNeverContradictEachOther() {
    for (ForecastPoint point : morningPeak(2 * HOUR, "capacity", "124").forecast().curve()) {
      for (ForecastPoint.Required required : point.required()) {
        for (Basis basis : Basis.values()) {
          assertThat(point.outage().orElseThrow().on(basis) < required.epsilon())
              .isEqualTo(required.on(basis) <= 124);
        }
      }
    }
  }

  @Test
  void aSnapshotAnswersOnAnotherThreadAndIsUntouchedByLaterRecords() {
    LiveStream live = morningPeak(2 * HOUR);
    ForecastQueries queries = live.snapshot().queries().orElseThrow();
    ForecastPoint inAnHour = live.horizon(HOUR).point();
    live.accept(Events.count(DAY + 2 * HOUR - 1, 1e6));
    live.runTo(DAY + 3 * HOUR);

    Forecast whatIf = CompletableFuture.supplyAsync(() -> queries.whatIf(500)).join();
    assertThat(whatIf.horizons())
        .isEqualTo(morningPeak(2 * HOUR, "capacity", "500").forecast().horizons());
    assertThat(queries.distributionAt(inAnHour.at()).capacity(0.01, Basis.TIME))
        .isEqualTo(inAnHour.required().get(0).time());
    assertThatThrownBy(() -> queries.distributionAt(at(0))).isInstanceOf(BadInputException.class);
    assertThat(queries.recentLoad())
        .hasSize(289)
        .contains(new PastLoad(at(8 * HOUR + 30), 1000, false))
        .endsWith(new PastLoad(at(DAY + 2 * HOUR), 100, false));
  }

  @Test
  void aMeasurementOfTheLoadCorrectsTheSurvivors() {
    LiveStream live =
        new LiveStream("holding", "exponential:1h")
            .expect(counts(0, 3 * HOUR, minute -> 10))
            .jumpTo(2 * HOUR);
    live.accept(new Observation.Active(STREAM, at(2 * HOUR + 0.5), 2000));
    live.runTo(2 * HOUR + 1);
    assertThat(live.snapshot().active()).hasValue(2000);
    assertThat(live.meanIn(HOUR))
        .isCloseTo(600 + 1400 * Math.exp(-60.5 / 60), withinPercentage(0.2));
    live.runTo(2 * HOUR + 20);
    assertThat(live.snapshot().active().orElseThrow()).isCloseTo(600, withinPercentage(0.5));
  }

  @Test
  void openSessionsAreKnownExactly() {
    LiveStream live =
        new LiveStream()
            .expect(Events.startsAndStops(0, 6 * HOUR, 10, 5, 1))
            .jumpTo(5 * HOUR - 1)
            .runTo(5 * HOUR);
    long open =
        Events.draw(0, 5 * HOUR, 10, 5, 1).stream()
            .filter(session -> session.stop() >= 5 * HOUR)
            .count();
    assertThat(live.snapshot().active().orElseThrow()).isCloseTo((double) open, within(1e-6));
    assertThat(live.horizon(0).point().required().get(0).time()).isEqualTo((double) open);
  }

  @Test
  void sessionsReportedAtTheirEndAreAllowedForThoughUnseen() {
    LiveStream live =
        new LiveStream().expect(Events.reportedAtEnd(0, 2 * DAY, 10, 5, 1)).jumpTo(DAY + 6 * HOUR);
    assertThat(live.meanIn(0)).isCloseTo(50, withinPercentage(10));
  }

  @Test
  void aSolverThatLooksBackGetsEveryArrivalAndNeedsNoHoldingLaw() {
    List<Outlook> asked = new ArrayList<>();
    Forecaster buffer =
        new Forecaster() {
          @Override
          public List<Occupancy> forecast(Outlook outlook, List<Duration> leads) {
            asked.add(outlook);
            return LiveStream.SOLVER.forecast(outlook, leads);
          }

          @Override
          public Optional<Duration> lookBack() {
            return Optional.of(Duration.ofHours(10));
          }
        };
    StreamEngine engine =
        new StreamEngine(STREAM, StreamSettings.DEFAULTS, new HourlyFitter(), buffer);
    counts(0, DAY, minute -> 10).forEach(known -> engine.accept(known.observation(), known.at()));
    assertThat(engine.issue(at(DAY))).isPresent();
    assertThat(asked.get(0).cohorts().stream().mapToDouble(Cohort::sessions).sum()).isEqualTo(6000);
    assertThat(engine.snapshot().scores()).as("its forecasts are checked too").hasSize(3);
  }
}
