package io.tidemark.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tidemark.api.decode.Observation;
import io.tidemark.input.ReceivedObservation;
import io.tidemark.plugins.Plugins;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The real fitter and solver, on records with the faults that collectors have. */
class FaultyRecordsTest {
  private static LiveStream stream(List<ReceivedObservation> events, String... settings) {
    LiveStream live = new LiveStream();
    live.engine =
        LiveStream.engineWith(
            Plugins.builtIn().fitter("bmap"),
            Stream.concat(Stream.of("horizon", "15m"), Stream.of(settings)).toArray(String[]::new));
    return live.expect(Events.inOrder(events));
  }

  /** Goes from mark to mark, as a replay does. */
  private static LiveStream replayed(LiveStream live, int from, int until) {
    for (int minute = from; minute <= until; minute += 5) {
      live.jumpTo(minute);
    }
    return live;
  }

  private static List<ReceivedObservation> without(
      List<ReceivedObservation> events, int from, int until) {
    return events.stream()
        .filter(
            known -> known.at().isBefore(Events.at(from)) || known.at().isAfter(Events.at(until)))
        .toList();
  }

  private static double loadAt(List<Events.Drawn> sessions, int minute) {
    return (double)
        sessions.stream()
            .filter(session -> session.start() < minute && session.stop() >= minute)
            .count();
  }

  private static double holding(LiveStream live) {
    return live.snapshot().model().orElseThrow().holdingAt(Events.at(0)).mean();
  }

  private static String warnings(LiveStream live) {
    return String.join("\n", live.snapshot().warnings());
  }

  @ParameterizedTest
  @CsvSource({"240, true", "240, false", "190, true"})
  void aCollectorsOutageIsUnknownTime(int end, boolean ticking) {
    LiveStream live = stream(without(Events.startsAndStops(0, 400, 20, 3, 1), 180, end));
    replayed(live, ticking ? 0 : 295, 295).runTo(300);
    assertThat(live.engine.history().arrivals(185)).isNaN();
    assertThat(live.meanIn(0)).isCloseTo(loadAt(Events.draw(0, 400, 20, 3, 1), 300), within(1.0));
    assertThat(live.meanIn(15)).isCloseTo(60, withinPercentage(10));
    assertThat(holding(live)).isCloseTo(180, withinPercentage(5));
    assertThat(warnings(live)).contains("outage").doesNotContain("no stop");
  }

  @ParameterizedTest
  @ValueSource(ints = {270, 365})
  void oneSessionInASilenceDoesNotTurnItIntoZeros(int received) {
    List<ReceivedObservation> events =
        new ArrayList<>(without(Events.startsAndStops(0, 500, 20, 3, 1), 180, 360));
    events.add(new ReceivedObservation(Events.at(received), Events.start(269, "late")));
    events.add(new ReceivedObservation(Events.at(received), Events.stop(270, "late")));
    LiveStream live = replayed(stream(events), 150, 450);
    assertThat(live.engine.history().arrivals(200)).isNaN();
    assertThat(live.engine.history().arrivals(300)).isNaN();
    assertThat(live.meanIn(15)).isCloseTo(60, withinPercentage(12));
  }

  @Test
  void closingForTheNightIsNoOutage() {
    List<ReceivedObservation> events = new ArrayList<>();
    for (int day = 0; day < 3; day++) {
      events.addAll(Events.startsAndStops(day * 1440 + 480, day * 1440 + 1080, 5, 3, day));
    }
    LiveStream live = stream(events).jumpTo(2 * 1440 + 600);
    assertThat(live.engine.history().arrivals(720)).isZero();
    assertThat(live.engine.history().arrivals(1440 + 720)).isZero();
    assertThat(warnings(live)).isEmpty();
  }

  @Test
  void lostStopsNeitherPileUpNorStretchTheHoldingLaw() {
    Random random = new Random(1);
    List<ReceivedObservation> events =
        Events.startsAndStops(0, 400, 20, 3, 1).stream()
            .filter(
                known ->
                    !(known.observation() instanceof Observation.SessionStop)
                        || random.nextDouble() > 0.05)
            .toList();
    LiveStream live = replayed(stream(events), 0, 300);
    assertThat(live.meanIn(0)).isCloseTo(loadAt(Events.draw(0, 400, 20, 3, 1), 300), within(8.0));
    assertThat(holding(live)).isCloseTo(180, withinPercentage(10));
    assertThat(warnings(live)).contains("no stop");
  }

  /** Broadband: about 1,000 sessions of three days, with an update every 15 minutes. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void interimUpdatesTellOfOpenSessionsAndOfLostStops(boolean stopsAreLost) {
    List<Events.Drawn> sessions = Events.draw(-25 * 1440, 900, 1000.0 / 4320, 4320, 1);
    List<ReceivedObservation> events = new ArrayList<>();
    for (int index = 0; index < sessions.size(); index++) {
      Events.Drawn session = sessions.get(index);
      String name = "s" + index;
      events.add(
          new ReceivedObservation(Events.at(session.start()), Events.start(session.start(), name)));
      if (!stopsAreLost || index % 2 == 0) {
        events.add(
            new ReceivedObservation(
                Events.at(session.stop()),
                Events.stop(session.stop(), name, session.stop() - session.start())));
      }
      for (double age = 15 * Math.max(1, Math.ceil(-session.start() / 15));
          session.start() + age < Math.min(900, session.stop());
          age += 15) {
        Instant time = Events.at(session.start() + age);
        events.add(
            new ReceivedObservation(
                time,
                new Observation.SessionUpdate(Events.STREAM, time, name, Events.minutes(age))));
      }
    }
    LiveStream live = stream(without(events, -30 * 1440, 0), "horizon", "15m,24h");
    for (int minute : new int[] {90, 240, 480, 840}) {
      assertThat(live.jumpTo(minute).meanIn(0))
          .isCloseTo(loadAt(sessions, minute), withinPercentage(1));
      assertThat(live.meanIn(15)).isCloseTo(loadAt(sessions, minute), withinPercentage(2));
      assertThat(live.meanIn(1440)).isCloseTo(1000, withinPercentage(20));
      live.commit();
      live.engine =
          StreamEngine.restore(
              Events.STREAM,
              live.engine.settings(),
              Plugins.builtIn().fitter("bmap"),
              LiveStream.SOLVER,
              live.store);
    }
  }

  @Test
  void aRecordingThatStartsEmptyGetsNoSessionsFromBeforeIt() {
    List<Events.Drawn> sessions = Events.draw(0, 1440, 0.1, 1440, 1);
    LiveStream live =
        stream(Events.startsAndStops(0, 1440, 0.1, 1440, 1), "holding", "exponential:24h");
    assertThat(live.jumpTo(720).meanIn(0)).isCloseTo(loadAt(sessions, 720), within(0.01));
  }

  @Test
  void sessionsFromBeforeTheRecordingAreEstimatedAndFlagged() {
    List<Events.Drawn> sessions = Events.draw(-9000, 300, 0.5, 1440, 1);
    LiveStream live =
        stream(
            without(Events.startsAndStops(-9000, 300, 0.5, 1440, 1), -9001, 0),
            "holding",
            "exponential:24h");
    assertThat(live.jumpTo(240).meanIn(0)).isCloseTo(loadAt(sessions, 240), withinPercentage(25));
    assertThat(warnings(live)).contains("partly an estimate");
  }

  @Test
  void aLoneCountIsBoundedAndASurgeThatLastsIsFollowed() {
    LiveStream live =
        stream(
            Events.counts(
                0,
                3000,
                minute ->
                    minute == 1500 ? 1_399_580 : minute >= 2900 ? 6500 : 60 + minute * 7 % 11),
            "holding",
            "exponential:3m");
    assertThat(live.jumpTo(1501).horizon(15).recommended().get(0)).isLessThan(300);
    assertThat(warnings(live)).contains("1,399,580");
    assertThat(live.jumpTo(2915).meanIn(0)).isCloseTo(3 * 6500, withinPercentage(2));
  }

  @Test
  void hoursWithoutAnyCountAreNamed() {
    List<ReceivedObservation> events = new ArrayList<>();
    for (int day = 0; day < 3; day++) {
      events.addAll(Events.counts(day * 1440 + 480, day * 1440 + 1080, minute -> 20));
    }
    assertThat(warnings(stream(events, "holding", "exponential:3m").jumpTo(2 * 1440 + 600)))
        .contains("from 18:00 to 08:00", "send counts of 0");
  }

  @Test
  void durationsOfZeroAreNamedAsTheCause() {
    LiveStream live = stream(Events.reportedAtEnd(0, 90, 10, 0, 1)).jumpTo(90);
    assertThat(live.snapshot().warnings()).singleElement().asString().contains("duration of 0");
  }

  /** Forty sessions that never end, beside 60 short ones. */
  @ParameterizedTest
  @CsvSource({"400d, 40", "2h, 0"})
  void aConfiguredAgeDecidesWhichSessionsHaveEnded(String lostAfter, int lasting) {
    List<ReceivedObservation> events = new ArrayList<>(Events.startsAndStops(0, 400, 20, 3, 1));
    for (int session = 0; session < 40; session++) {
      events.add(
          new ReceivedObservation(Events.at(session), Events.start(session, "lasting-" + session)));
    }
    LiveStream live = replayed(stream(events, "lost-after", lostAfter), 0, 300);
    assertThat(live.snapshot().active().orElseThrow())
        .isCloseTo(loadAt(Events.draw(0, 400, 20, 3, 1), 300) + lasting, within(8.0));
  }

  @Test
  void theFirstFewSessionsToEndSayNothingOfThoseThatLast() {
    List<ReceivedObservation> events = new ArrayList<>();
    for (int session = 0; session < 12; session++) {
      events.add(
          new ReceivedObservation(
              Events.at(300 * session), Events.start(300 * session, "s" + session)));
    }
    events.add(new ReceivedObservation(Events.at(3360), Events.stop(3360, "s11")));
    assertThat(replayed(stream(events), 3300, 3400).meanIn(0)).isCloseTo(11, within(0.5));
  }
}
