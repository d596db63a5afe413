package io.tidemark.benchmarks.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidemark.api.decode.Observation;
import io.tidemark.api.fit.FitSettings;
import io.tidemark.api.fit.Fitter;
import io.tidemark.api.fit.History;
import io.tidemark.api.fit.Model;
import io.tidemark.config.Settings;
import io.tidemark.engine.StreamEngine;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.training.FitSchedule;
import io.tidemark.input.ReceivedObservation;
import io.tidemark.plugins.Plugins;
import io.tidemark.replay.Playback;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;

/**
 * The stored state of one stream with four weeks of history, to be written to the changelog under
 * many names. Feeding and fitting each of 50,000 streams would take hours.
 */
final class StateSeeder {
  static final String CHANGELOG = "tidemark-streams-changelog";

  private static final Duration HISTORY = Duration.ofDays(28);

  /** Past the longest horizon, so that as many forecasts await their check as ever will. */
  private static final Duration PLAYED = Duration.ofHours(26);

  private final StreamSettings settings;
  private final Instant end;
  private final Map<String, byte[]> blocks;
  private final Fitter alreadyFitted;
  private final double arrivals;
  private final Map<Long, Map<String, byte[]>> byStagger = new ConcurrentHashMap<>();

  StateSeeder(TrafficKind kind, Settings all, long untilMinute) {
    String name = kind.streamName(kind.number());
    settings = all.forStream(name);
    end = TrafficKind.time(untilMinute);
    Plugins plugins = Plugins.builtIn();
    Fitter fitter = plugins.fitter(settings.fitter());
    StreamEngine engine =
        new StreamEngine(
            name, settings, fitter, settings.forecaster(plugins.solver(settings.solver())));
    List<ReceivedObservation> history =
        kind.history(name, untilMinute - HISTORY.toMinutes(), untilMinute);
    int unplayed =
        (int) history.stream().filter(known -> known.at().isBefore(end.minus(PLAYED))).count();
    history.subList(0, unplayed).forEach(known -> engine.accept(known.observation(), known.at()));
    Playback.play(
        engine,
        history.subList(unplayed, history.size()),
        end,
        Duration.ofMinutes(5),
        new Playback.Listener() {});

    // Sending a day of it again changes no count, and makes a fit due in every copy.
    for (ReceivedObservation known :
        history.subList(history.size() / 2, history.size() / 2 + 1440)) {
      if (known.observation() instanceof Observation.Count count) {
        engine.accept(new Observation.Count(name, count.time(), count.count(), null, true), end);
      }
    }
    blocks = engine.takeChanges();
    arrivals = engine.snapshot().arrivals();
    alreadyFitted = new AlreadyFitted(fitter.name(), engine.snapshot().model().orElseThrow());
  }

  double arrivals() {
    return arrivals;
  }

  /** Writes a copy, and returns its size in bytes. */
  long write(String stream, Producer<String, byte[]> changelog) {
    Map<String, byte[]> own =
        byStagger.computeIfAbsent(FitSchedule.staggerOf(stream), unused -> refitted(stream));
    int partition =
        Utils.toPositive(Utils.murmur2(stream.getBytes(UTF_8))) % LoadTestEnvironment.PARTITIONS;
    own.forEach(
        (block, bytes) -> {
          var unused =
              changelog.send(
                  new ProducerRecord<>(CHANGELOG, partition, stream + '\0' + block, bytes));
        });
    return own.values().stream().mapToLong(bytes -> bytes.length).sum();
  }

  /**
   * A copy goes through the motions of a fit, which sets the time of its next one by its own name,
   * as in a fleet that has long been running.
   */
  private Map<String, byte[]> refitted(String stream) {
    StreamEngine copy =
        StreamEngine.restore(
            stream,
            settings,
            alreadyFitted,
            (outlook, leads) -> {
              throw new UnsupportedOperationException("a copy keeps the original's forecasts");
            },
            blocks);
    copy.issue(end);
    Map<String, byte[]> own = new HashMap<>(blocks);
    own.putAll(copy.takeChanges());
    own.values().removeIf(bytes -> bytes.length == 0);
    return own;
  }

  private record AlreadyFitted(String name, Model model) implements Fitter {
    @Override
    public String description() {
      return "Gives the original's model.";
    }

    @Override
    public Model fit(History history, FitSettings settings) {
      return model;
    }

    @Override
    public Model restore(byte[] saved, FitSettings settings) {
      return model;
    }
  }
}
