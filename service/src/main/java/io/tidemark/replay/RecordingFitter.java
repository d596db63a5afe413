package io.tidemark.replay;

import io.tidemark.api.BadInputException;
import io.tidemark.api.fit.Fitter;
import io.tidemark.api.fit.History;
import io.tidemark.api.fit.Model;
import io.tidemark.engine.history.StreamHistory;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.training.FittedScenario;
import io.tidemark.input.Progress;
import io.tidemark.input.ReceivedObservation;
import io.tidemark.input.RecordedStream;
import io.tidemark.input.Recording;
import io.tidemark.plugins.Plugins;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Fits each stream of a recording once, to the history that a service would have at its end.
 *
 * @param settings of a stream, by its name
 */
public record RecordingFitter(Plugins plugins, Function<String, StreamSettings> settings) {
  /** One scenario for each stream, in the order of their names. */
  public List<Map<String, Object>> scenarios(Recording recording, Consumer<String> warnings)
      throws IOException {
    try (Progress progress = Progress.of("Fitting", recording.streams().size())) {
      List<Callable<Fitted>> tasks = new ArrayList<>();
      for (RecordedStream stream : recording.streams()) {
        tasks.add(
            () -> {
              try {
                return fit(stream);
              } catch (BadInputException fault) {
                throw fault.at(ErrorLocations.of(recording, stream.name()));
              } finally {
                progress.step(1);
              }
            });
      }
      List<Fitted> fits = Workers.runAll(tasks);
      fits.stream().flatMap(fitted -> fitted.warning().stream()).distinct().forEach(warnings);
      return fits.stream().map(Fitted::scenario).toList();
    }
  }

  private record Fitted(Map<String, Object> scenario, Optional<String> warning) {}

  private Fitted fit(RecordedStream stream) {
    StreamSettings mine = stream.adapt(settings.apply(stream.name()));
    Fitter fitter = plugins.fitter(mine.fitter());
    if (stream.isLevel()) {
      throw new BadInputException(
          "these are readings of a load, and fit needs arrivals; replay, plan and growth take them as they are");
    }
    if (!stream.hasDurations() && mine.holding().isEmpty()) {
      throw new BadInputException(StreamSettings.HOLDING_ADVICE);
    }
    StreamHistory recorded = new StreamHistory(mine.slot(), mine.history(), mine.lostAfter());
    for (ReceivedObservation known : stream) {
      recorded.accept(known.observation(), known.at());
    }
    History history = recorded.latestHistory().without(mine.events());
    if (IntStream.range(0, history.slots())
        .allMatch(slot -> Double.isNaN(history.arrivals(slot)))) {
      throw new BadInputException("there is no whole slot of arrivals to fit a model to");
    }
    Model model = fitter.fit(history, mine.fitSettings());
    boolean cut = stream.start().plus(Duration.ofDays(1)).isBefore(history.start());
    String warning =
        "only the data from " + history.start() + " on is fitted; a longer --history takes in more";
    return new Fitted(
        FittedScenario.of(stream.name(), mine, model),
        cut ? Optional.of(warning) : Optional.empty());
  }
}
