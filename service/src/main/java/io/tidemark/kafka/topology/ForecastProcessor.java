package io.tidemark.kafka.topology;

import io.tidemark.api.decode.Observation;
import io.tidemark.config.Settings;
import io.tidemark.engine.history.Rejection;
import io.tidemark.http.ForecastJson;
import io.tidemark.kafka.message.RejectionReporter;
import io.tidemark.kafka.message.RepartitionMessage;
import io.tidemark.kafka.message.RepartitionSerde;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * The second stage: gives one partition's streams their records, and their ticks when it is time.
 */
final class ForecastProcessor implements TaskProcessor {
  private static final Duration TICK_CHECK = Duration.ofMillis(100);
  // Ticks are done a few at a time, so that commits and the other tasks get their turn.
  private static final long TICK_BUDGET_NANOS = Duration.ofMillis(80).toNanos();
  private static final Duration PAUSE_AFTER_FAULT = Duration.ofMinutes(1);

  /** A stream whose backlog stops short, as when its server fails, is forecast after this long. */
  private static final Duration PAUSE_FOR_BACKLOG = Duration.ofMinutes(3);

  private final Pipeline pipeline;
  private final TaskOutput output;
  private final PartitionStreams streams;
  private final GroupExchange groups;
  private final Optional<PolledInputs> polled;
  private final Watermark watermark = new Watermark();
  private final CatchUpDelay catchUp = new CatchUpDelay();
  private final Deque<OwnedStream> due = new ArrayDeque<>();
  private Instant tickTime = Instant.MIN;

  /** Those that the streams and groups were last compared with. */
  private @Nullable Settings settings;

  ForecastProcessor(Pipeline pipeline, ProcessorContext<Destination, byte[]> context) {
    int partition = context.taskId().partition();
    BlockStore store = new BlockStore(context);
    this.pipeline = pipeline;
    this.output = new TaskOutput(pipeline.topics(), context);
    this.streams = new PartitionStreams(pipeline, partition, store, output);
    this.groups = new GroupExchange(pipeline, partition, streams, store, output);
    this.polled =
        partition == PolledInputs.PARTITION
            ? Optional.of(new PolledInputs(pipeline, store, output))
            : Optional.empty();
    context.schedule(
        TICK_CHECK,
        PunctuationType.WALL_CLOCK_TIME,
        now -> {
          followSettings();
          polled.ifPresent(inputs -> inputs.passOn(Instant.ofEpochMilli(now)));
          tickSome(Instant.ofEpochMilli(now));
        });
  }

  @Override
  public void process(Record<?, byte[]> record) {
    followSettings();
    RepartitionMessage message = RepartitionSerde.read(record.value());
    Instant received = Instant.ofEpochMilli(record.timestamp());
    if (message instanceof RepartitionMessage.Heartbeat heartbeat) {
      watermark.advance(heartbeat);
    } else if (message instanceof RepartitionMessage.Observations observations) {
      acceptAll(observations.all(), received);
    } else if (message instanceof RepartitionMessage.Backlog backlog) {
      acceptBacklog(backlog.all(), received);
    } else if (message instanceof RepartitionMessage.Forget forget) {
      streams.find(forget.stream()).ifPresent(this::forget);
    } else if (message instanceof RepartitionMessage.Report report) {
      groups.accept(report);
    } else if (message instanceof RepartitionMessage.Reported reported) {
      groups.accept(reported);
    } else if (message instanceof RepartitionMessage.HistoryRequest request) {
      groups.accept(request);
    } else {
      groups.memberDeleted(((RepartitionMessage.MemberDeleted) message).member());
    }
  }

  @Override
  public void beforeCommit() {
    streams.beforeCommit();
  }

  @Override
  public void close() {
    polled.ifPresent(PolledInputs::close);
    streams.close();
  }

  private void followSettings() {
    Settings current = pipeline.live().current();
    if (!current.equals(settings)) {
      settings = current;
      groups.declare(current);
      streams
          .all()
          .forEach(
              owned ->
                  owned.outdated = !owned.engine.settings().equals(current.forStream(owned.name)));
    }
  }

  private void acceptAll(List<Observation> observations, Instant received) {
    Observation lastRefused = null;
    for (Observation observation : observations) {
      Optional<Rejection> rejection = streams.accept(observation, received, Instant.MIN);
      if (rejection.isPresent() && !RejectionReporter.isPartOf(observation, lastRefused)) {
        output.rejected(pipeline.rejections().ofObservation(rejection.get(), observation));
      }
      lastRefused = rejection.isPresent() ? observation : null;
    }
  }

  /**
   * A backlog begins at the history's very edge, and one refusal of a stream stands for thousands.
   */
  private void acceptBacklog(List<Observation> observations, Instant received) {
    Instant awaited = received.plus(PAUSE_FOR_BACKLOG);
    Set<String> refused = new HashSet<>();
    for (Observation observation : observations) {
      Rejection rejection = streams.accept(observation, received, awaited).orElse(null);
      if (rejection != null
          && !rejection.reason().equals(Rejection.TOO_OLD)
          && refused.add(observation.stream())) {
        output.rejected(pipeline.rejections().ofObservation(rejection, observation));
      }
    }
  }

  private void forget(OwnedStream owned) {
    groups.announceDeletion(owned);
    streams.delete(owned);
    if (owned.isGroup()) {
      // It is still declared, so it starts anew from its members.
      groups.declare(pipeline.live().current());
    }
  }

  private void tickSome(Instant now) {
    if (pipeline.owned().isClosing()) {
      return;
    }
    if (due.isEmpty()) {
      watermark
          .time()
          .filter(time -> tickTime.isBefore(time) && !catchUp.holds(time, now))
          .ifPresent(this::findDue);
    }
    long began = System.nanoTime();
    while (!due.isEmpty()
        && System.nanoTime() - began < TICK_BUDGET_NANOS
        && pipeline.commits().hasTimeLeft()) {
      OwnedStream owned = due.remove();
      // It may have been deleted, or have got a backlog, while it waited.
      if (streams.find(owned.name).equals(Optional.of(owned))) {
        timeOf(owned).ifPresent(time -> tick(owned, time));
      }
    }
    if (due.isEmpty() && tickTime.isAfter(Instant.MIN)) {
      streams.tickedTo(tickTime);
      groups.announce(tickTime);
    }
  }

  private void findDue(Instant now) {
    tickTime = now;
    for (OwnedStream owned : streams.all()) {
      Instant time = timeOf(owned).orElse(null);
      if (time != null
          && (owned.outdated
              || owned.mustReport
              || owned.engine.due(time)
              || owned.engine.forgotten(time))) {
        due.add(owned);
      }
    }
  }

  /** The time that a stream may be ticked to, or empty if it must wait. */
  private Optional<Instant> timeOf(OwnedStream owned) {
    if (tickTime.isBefore(owned.pausedUntil) || tickTime.isBefore(owned.backlogUntil)) {
      return Optional.empty();
    }
    return owned.isGroup() ? groups.reportedUpTo() : Optional.of(tickTime);
  }

  private void tick(OwnedStream owned, Instant time) {
    if (owned.outdated) {
      streams.applySettings(owned);
    }
    if (owned.engine.forgotten(time)) {
      streams.delete(owned);
      return;
    }
    owned.backlogUntil = Instant.MIN;
    streams.freeEndedSessions(owned);
    try {
      if (owned.engine.tick(time).isPresent() && pipeline.live().current().publishForecasts()) {
        output.forecast(owned.name, ForecastJson.bytes(owned.engine.snapshot()));
      }
      groups.report(owned);
    } catch (KafkaException ofTheTransaction) {
      throw ofTheTransaction;
    } catch (RuntimeException fault) {
      owned.pausedUntil = tickTime.plus(PAUSE_AFTER_FAULT);
      pipeline.log().warn("tick", "Stream " + owned.name + " failed to forecast", fault);
    } finally {
      streams.markChanged(owned);
    }
    streams.save(owned);
  }
}
