package io.tidemark.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.tidemark.api.decode.Observation;
import io.tidemark.input.ReceivedObservation;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnloadTest {
  private static final String[] SETTINGS = {
    "holding", "exponential:3m", "horizon", "15m,3h", "capacity", "40", "history", "2d"
  };

  private final List<String> read = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(strings = {"counts", "reported at the end", "counter and gauges"})
  void anUnloadedEngineForecastsFitsAndExportsAsOneThatKeepsEverything(String kind) {
    int end = 3 * Events.DAY;
    List<ReceivedObservation> events = RestoreTest.traffic(kind, end);
    LiveStream kept = new LiveStream(SETTINGS).expect(events);
    LiveStream unloaded = new LiveStream(SETTINGS).expect(events);
    for (int minute = Events.DAY; minute < end; minute += 65) {
      kept.jumpTo(minute).commit();
      unload(unloaded.jumpTo(minute));
      assertThat(unloaded.forecast()).isEqualTo(kept.forecast());
    }

    assertThat(read).isNotEmpty();
    assertThat(unloaded.fitter.fits).hasSizeGreaterThan(3).isEqualTo(kept.fitter.fits);
    assertThat(export(unloaded)).hasSizeGreaterThan(Events.DAY).isEqualTo(export(kept));
    assertThat(unloaded.store).usingRecursiveComparison().isEqualTo(kept.store);
  }

  @Test
  void forecastsReadLittleOfTheHistoryAndALateRecordAddsToAnUnloadedSlot() {
    LiveStream live =
        new LiveStream("holding", "exponential:3m")
            .expect(Events.counts(0, 29 * Events.DAY, minute -> 10));
    int start = 28 * Events.DAY + 2 * Events.HOUR;
    // The first forecasts also calibrate on the history.
    live.jumpTo(28 * Events.DAY).runTo(start - 1);
    for (int minute = start; minute < start + 10; minute++) {
      unload(live.runTo(minute));
    }
    // A block holds 512 slots, so there are 80.
    assertThat(Set.copyOf(read)).hasSizeLessThan(15);

    read.clear();
    live.accept(new Observation.Count(Events.STREAM, Events.at(10 * Events.DAY), 5, null, false));
    assertThat(read).hasSize(1);
    unload(live.runTo(start + 10));
    assertThat(export(live))
        .filteredOn(count -> count.time().equals(Events.at(10 * Events.DAY)))
        .singleElement()
        .extracting("count")
        .isEqualTo(15.0);
  }

  @Test
  void recordsThatComeWhileAForecastIsLateDoNotPushOutWhatItReads() {
    int end = 5 * Events.DAY;
    LiveStream live =
        new LiveStream("holding", "exponential:3m").expect(Events.counts(0, end, minute -> 10));
    unload(live.jumpTo(end - 30).runTo(end));
    read.clear();

    for (int minute = end; minute < end + 3; minute++) {
      live.engine.accept(
          new Observation.Count(Events.STREAM, Events.at(minute), 10, null, false),
          Events.at(minute + 1));
      unload(live);
    }
    live.engine.issue(Events.at(end + 3));

    assertThat(read).isEmpty();
  }

  private void unload(LiveStream live) {
    live.commit();
    live.engine.unload(
        name -> {
          read.add(name);
          return live.store.get(name);
        });
  }

  private static List<Observation> export(LiveStream live) {
    List<Observation> all = new ArrayList<>();
    live.snapshot().history().forEach(Events.STREAM, all::add);
    return all;
  }
}
