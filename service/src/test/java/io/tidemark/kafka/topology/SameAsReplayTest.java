package io.tidemark.kafka.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidemark.api.decode.Observation;
import io.tidemark.config.Settings;
import io.tidemark.engine.StreamEngine;
import io.tidemark.engine.forecast.Forecast;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.time.Times;
import io.tidemark.engine.training.FitSchedule;
import io.tidemark.input.ReceivedObservation;
import io.tidemark.plugins.Plugins;
import io.tidemark.replay.Playback;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The same events give the same forecasts through the topology as through a replay. */
class SameAsReplayTest {
  private static final String STREAM = "edge";
  private static final Instant START = Instant.parse("2026-03-02T09:00:00Z");

  private static final Duration EVERY = Duration.ofMinutes(5);

  private static final Duration EDGE = Duration.ofHours(6);

  private final Random random = new Random(11);
  private final List<Event> events = new ArrayList<>();
  private Instant end = START.plus(Duration.ofMinutes(150));

  @TempDir Path folder;

  private record Event(ReceivedObservation known, String json) {}

  @Test
  void forCounts() {
    for (Instant time = START; time.isBefore(end); time = time.plusSeconds(60)) {
      int count = 40 + random.nextInt(40);
      // Some slots stay unknown.
      if (count % 13 != 0) {
        add(
            time.plusSeconds(60),
            new Observation.Count(STREAM, time, count, null, false),
            "\"count\":" + count);
      }
    }
    assertSameForecasts(
        Map.of(
            "tidemark.defaults.holding", "lognormal:3m,cv=2", "tidemark.defaults.capacity", "200"));
  }

  /** Long enough for calibration, which has work to do since the traffic's level wanders. */
  @Test
  void forTwoWeeksOfCounts() {
    end = START.plus(Duration.ofDays(14));
    double level = 0;
    for (Instant time = START; time.isBefore(end); time = time.plusSeconds(60)) {
      level = 0.98 * level + 0.06 * random.nextGaussian();
      long count = Math.round(60 * Math.exp(level)) + random.nextInt(20);
      add(
          time.plusSeconds(60),
          new Observation.Count(STREAM, time, (double) count, null, false),
          "\"count\":" + count);
    }
    assertSameForecasts(
        Map.of(
            "tidemark.defaults.holding",
            "exponential:3m",
            "tidemark.defaults.capacity",
            "330",
            "tidemark.defaults.horizon",
            "15m"));
  }

  @Test
  void forSessionStartsAndStops() {
    for (int number = 0; number < 400; number++) {
      String name = "call-" + number;
      Instant start = START.plusMillis(random.nextLong(Duration.between(START, end).toMillis()));
      Instant stop = start.plusMillis((long) (400_000 * random.nextExponential()));
      String fields = "\"session\":\"" + name + "\",\"event\":\"%s\"";
      add(start, new Observation.SessionStart(STREAM, start, name), fields.formatted("start"));
      add(stop, new Observation.SessionStop(STREAM, stop, name, null), fields.formatted("stop"));
    }
    assertSameForecasts(Map.of("tidemark.defaults.capacity", "25"));
  }

  private void add(Instant known, Observation observation, String fields) {
    String json =
        "{\"stream\":\"%s\",\"time\":\"%s\",%s}".formatted(STREAM, observation.time(), fields);
    if (!known.isAfter(end)) {
      events.add(new Event(new ReceivedObservation(known, observation), json));
    }
  }

  private void assertSameForecasts(Map<String, String> values) {
    events.sort(Comparator.comparing(event -> event.known().at()));
    StreamSettings settings = Settings.of(values).defaults();

    List<Forecast> replayed = replay(settings);

    assertThat(replayed).hasSizeGreaterThan(15);
    List<Forecast> live = live(values, settings.grace());
    assertThat(live.size()).isEqualTo(replayed.size());
    for (int index = 0; index < live.size(); index++) {
      assertThat(live.get(index)).isEqualTo(replayed.get(index));
    }
  }

  private List<Forecast> replay(StreamSettings settings) {
    Plugins plugins = Plugins.builtIn();
    List<Forecast> forecasts = new ArrayList<>();
    Playback.play(
        new StreamEngine(
            STREAM,
            settings,
            plugins.fitter(settings.fitter()),
            settings.forecaster(plugins.solver(settings.solver()))),
        events.stream().map(Event::known).toList(),
        end,
        EVERY,
        new Playback.Listener() {
          @Override
          public void forecast(Forecast forecast) {
            forecasts.add(forecast);
          }
        });
    return forecasts;
  }

  /** Live there is a tick each minute, after a grace in which further records come. */
  private List<Forecast> live(Map<String, String> values, Duration grace) {
    List<Forecast> forecasts = new ArrayList<>();
    Deque<Event> waiting = new ArrayDeque<>(events);
    try (DrivenTopology topology = new DrivenTopology(values, START, folder)) {
      for (Instant minute = START; !minute.isAfter(end); minute = minute.plusSeconds(60)) {
        Instant tick = minute.plus(grace);
        while (!waiting.isEmpty() && waiting.peek().known().at().isBefore(tick)) {
          topology.setClock(waiting.peek().known().at());
          topology.send(waiting.remove().json());
        }
        boolean mark = minute.getEpochSecond() % EVERY.toSeconds() == 0;
        boolean mayFit =
            (minute.toEpochMilli() - FitSchedule.staggerOf(STREAM)) % (10 * Times.MINUTE) == 0;
        // To save time, the middle of a long run is ticked only at the marks and where fits fall.
        if (mark
            || mayFit
            || minute.isBefore(START.plus(EDGE))
            || minute.isAfter(end.minus(EDGE))) {
          topology.sampleInput(tick, 0);
        }
        if (mark) {
          topology.find(STREAM).flatMap(stream -> stream.forecast()).ifPresent(forecasts::add);
        }
      }
    }
    return forecasts;
  }
}
