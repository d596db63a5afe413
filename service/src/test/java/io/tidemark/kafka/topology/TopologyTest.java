package io.tidemark.kafka.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tidemark.api.decode.Observation;
import io.tidemark.engine.forecast.Forecast;
import io.tidemark.engine.load.PastLoad;
import io.tidemark.engine.status.Readiness;
import io.tidemark.kafka.message.RepartitionSerde;
import io.tidemark.testing.Records;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopologyTest {
  private static final Instant START = Instant.parse("2026-03-02T12:00:20Z");

  private DrivenTopology topology;

  @BeforeEach
  void start(@TempDir Path folder) {
    topology =
        new DrivenTopology(
            Map.of(
                "tidemark.defaults.holding", "deterministic:1m",
                "tidemark.defaults.horizon", "15m",
                "tidemark.max-streams", "2",
                "tidemark.max-sessions", "4"),
            START,
            folder);
  }

  @AfterEach
  void stop() {
    topology.close();
  }

  @Test
  void showsNothingOfATransactionUntilItCommits() {
    topology.process(count("edge", -1, 5));
    topology.process("nonsense");
    assertThat(topology.find("edge")).isEmpty();
    assertThat(topology.rejected("malformed")).isZero();

    topology.commit();

    assertThat(topology.stream("edge").arrivals()).isEqualTo(5);
    assertThat(topology.rejected("malformed")).isEqualTo(1);
  }

  @Test
  void storesRecordsButForecastsNoMoreOnceTheServiceIsStopping() {
    topology.reload(Map.of("tidemark.defaults.holding", "deterministic:1m"));
    topology.beginClosing();
    sendTwoHours();
    assertThat(topology.stream("edge").arrivals()).isPositive();
    assertThat(topology.stream("edge").forecast()).isEmpty();
  }

  @Test
  void forecastsWithoutPublishingWhenToldTo() {
    topology.reload(
        Map.of(
            "tidemark.defaults.holding",
            "deterministic:1m",
            "tidemark.publish-forecasts",
            "false"));
    sendTwoHours();
    assertThat(topology.stream("edge").forecast()).isPresent();
    assertThat(topology.read("tidemark.forecasts")).isEmpty();
  }

  @Test
  void aStreamWaitsForTheEndOfItsBacklogButNotForEver() {
    for (String stream : List.of("ends", "stalls")) {
      RepartitionSerde backlog = new RepartitionSerde();
      IntStream.range(-180, 0)
          .forEach(age -> backlog.add(new Observation.Active(stream, minute(age), 500 + age % 7)));
      topology.sendToOwner(backlog.toBacklogBytes());
    }
    topology.sampleInput(START.plusSeconds(5), 0);
    assertThat(topology.stream("ends").forecast()).isEmpty();

    topology.send("{\"stream\":\"ends\",\"time\":\"" + minute(0) + "\",\"active\":500}");
    topology.sampleInput(START.plusSeconds(10), 0);
    assertThat(topology.stream("ends").forecast()).isPresent();
    assertThat(topology.stream("stalls").forecast()).isEmpty();

    topology.sampleInput(minute(4), 0);
    assertThat(topology.stream("stalls").forecast()).isPresent();
  }

  @Test
  void countsALateRecordInItsOwnSlot() {
    sendTwoHours();
    topology.send(count("edge", -61, 900));
    topology.sampleInput(minute(1).plusSeconds(20), 0);

    List<PastLoad> load = topology.stream("edge").queries().orElseThrow().recentLoad();
    assertThat(load)
        .filteredOn(mark -> mark.sessions() > 101)
        .singleElement()
        .satisfies(
            mark -> {
              assertThat(mark.at()).isEqualTo(minute(-60));
              assertThat(mark.sessions()).isCloseTo(1000, within(1.0));
            });
  }

  @Test
  void isUnharmedByARecordFromTheFutureAndCountsItOnce() {
    sendTwoHours();
    Forecast before = topology.stream("edge").forecast().orElseThrow();

    topology.send(count("edge", 6, 5).replace("}", ",\"active\":3,\"capacity\":4}"));
    topology.sampleInput(START.plusSeconds(10), 0);

    assertThat(topology.rejected("future")).isEqualTo(1);
    assertThat(topology.read("tidemark.rejected"))
        .singleElement()
        .asString()
        .contains("future-limit", "\"offset\":120");
    assertThat(topology.stream("edge").forecast()).hasValue(before);
    assertThat(topology.stream("edge").lastObservation()).hasValue(minute(0));
  }

  @Test
  void makesNoStreamOfARecordThatIsTooOldEvenForGrowth() {
    topology.send(count("edge", -5 * 365 * 1440, 5).replace("}", ",\"active\":3}"));

    assertThat(topology.rejected("too-old")).isEqualTo(1);
    assertThat(topology.find("edge")).isEmpty();
    assertThat(topology.storedBlocks()).isZero();
  }

  @Test
  void doesNotTakeABacklogForSilence() {
    sendTwoHours();

    topology.sampleInput(minute(60).plusSeconds(20), 60);
    for (int minute = 0; minute < 60; minute++) {
      assertThat(topology.stream("edge").forecast().orElseThrow().issued()).isEqualTo(minute(0));
      topology.send(count("edge", minute, 100));
      topology.letTimersRun();
    }
    // The sample is a minute old by now, so the ticks wait a few seconds for a newer one.
    for (int second = 0; second < 3; second++) {
      topology.letTimersRun();
    }

    assertThat(topology.stream("edge").forecast().orElseThrow().issued()).isEqualTo(minute(60));
    assertThat(topology.stream("edge").readiness().ready()).isTrue();
  }

  @Test
  void forecastsASilentStreamFromItsCalendarAndInTheEndForgetsIt() {
    sendTwoHours();

    topology.sampleInput(minute(60).plusSeconds(20), 0);
    assertThat(topology.stream("edge").readiness().state()).isEqualTo(Readiness.State.SILENT);
    Forecast forecast = topology.stream("edge").forecast().orElseThrow();
    assertThat(forecast.issued()).isEqualTo(minute(60));
    assertThat(forecast.horizons().get(1).point().mean()).isCloseTo(100, within(10.0));

    topology.sampleInput(minute(14 * 1440 + 5), 0);
    assertThat(topology.find("edge")).isEmpty();
    assertThat(topology.storedBlocks()).isZero();
    assertThat(topology.read("tidemark.forecasts")).hasSize(3).last().isNull();
  }

  @Test
  void refusesStreamsPastItsLimitUntilOneIsForgotten() {
    Stream.of("a", "b", "c", "a").forEach(name -> topology.send(count(name, -1, 1)));
    assertThat(topology.rejected("too-many-streams")).isEqualTo(1);
    assertThat(topology.stream("a").arrivals()).isEqualTo(2);

    topology.sampleInput(minute(15 * 1440), 0);
    topology.letTimersRun();
    topology.send(count("c", 15 * 1440, 1));
    assertThat(topology.stream("c").arrivals()).isEqualTo(1);
  }

  @Test
  void refusesSessionsPastItsLimitButStillTakesStopsAndCounts() {
    IntStream.range(0, 6).forEach(session -> topology.send(event("calls", -2, session, "start")));
    topology.send(event("calls", -1, 0, "stop"));
    topology.send(count("edge", -1, 9));

    assertThat(topology.rejected("too-many-sessions")).isEqualTo(2);
    assertThat(topology.stream("calls").arrivals()).isEqualTo(4);
    assertThat(topology.stream("edge").arrivals()).isEqualTo(9);
  }

  @Test
  void endedSessionsMakeRoomForNewOnes() {
    sendEndedSessions("calls", 30);

    assertThat(topology.rejected("too-many-sessions")).isZero();
    assertThat(topology.stream("calls").arrivals()).isEqualTo(30);
  }

  @Test
  void aQuietStreamsEndedSessionsMakeRoomForAnothersAtItsNextForecast() {
    sendEndedSessions("quiet", 3);
    topology.send(event("calls", -2, 0, "start"));
    topology.sampleInput(START, 0);
    topology.letTimersRun();

    IntStream.range(1, 4).forEach(session -> topology.send(event("calls", -1, session, "start")));

    assertThat(topology.stream("calls").arrivals()).isEqualTo(4);
  }

  private void sendEndedSessions(String stream, int sessions) {
    for (int session = 0; session < sessions; session++) {
      topology.send(event(stream, -3, session, "start"));
      topology.send(event(stream, -2, session, "stop"));
    }
  }

  private static String event(String stream, int minute, int session, String event) {
    return Records.event(stream, minute(minute), session, event);
  }

  private void sendTwoHours() {
    IntStream.range(-120, 0).forEach(minute -> topology.send(count("edge", minute, 100)));
    topology.sampleInput(START, 0);
  }

  private static Instant minute(int minutes) {
    return START.minusSeconds(20).plusSeconds(60L * minutes);
  }

  private static String count(String stream, int minute, int count) {
    return Records.count(stream, minute(minute), count);
  }
}
