package io.tidemark.kafka;

import io.tidemark.api.BadInputException;
import io.tidemark.kafka.topology.Pipeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.KafkaStreams;

/**
 * Starts Kafka Streams once the brokers and the input topics are there, and from then on watches
 * them, and notes where the inputs end.
 */
final class StreamsSupervisor implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofSeconds(2);
  private static final Duration CLOSING_LIMIT = Duration.ofSeconds(20);

  private final Pipeline pipeline;
  private final InstanceIdentity instance;
  private final ClusterAdmin cluster;
  private final KafkaStreams streams;
  private final ServiceStatus status;
  private final SecretRedactor secrets;
  private final Thread thread = new Thread(this::watch, "tidemark-supervisor");
  private final CountDownLatch topicsMade = new CountDownLatch(1);
  private boolean started;
  private boolean stateMarked;

  StreamsSupervisor(
      Pipeline pipeline,
      InstanceIdentity instance,
      ClusterAdmin cluster,
      KafkaStreams streams,
      ServiceStatus status) {
    this.pipeline = pipeline;
    this.instance = instance;
    this.cluster = cluster;
    this.streams = streams;
    this.status = status;
    this.secrets = SecretRedactor.of(pipeline.settings());
  }

  /** Returns at once, except with the embedded broker: then producers can count on its topics. */
  void start() throws InterruptedException {
    streams.setStateListener((state, former) -> status.changed(state));
    streams.setUncaughtExceptionHandler(new ThreadFailureHandler(status, secrets));
    thread.setDaemon(true);
    thread.start();
    if (instance.ownsBroker()) {
      topicsMade.await();
    }
  }

  @Override
  public void close() {
    pipeline.owned().beginClosing();
    thread.interrupt();
    try {
      thread.join(CLOSING_LIMIT.toMillis());
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
    }
    cluster.close();
    // Leaving the group hands the streams over at once; with the brokers away it would only wait.
    boolean leave = status.readinessFailure().isEmpty() && !instance.ownsBroker();
    try {
      streams.close(new KafkaStreams.CloseOptions().timeout(CLOSING_LIMIT).leaveGroup(leave));
    } catch (KafkaException failure) {
      pipeline.log().warn("close", "Could not leave the group: " + secrets.hide(failure));
    }
  }

  private void watch() {
    try {
      while (!status.hasFailed()) {
        try {
          checkCluster();
        } catch (ExecutionException | KafkaException failure) {
          status.blocked(explain(failure));
        }
        TimeUnit.MILLISECONDS.sleep(INTERVAL.toMillis());
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    } catch (BadInputException fault) {
      status.refused(fault);
    } catch (IOException | RuntimeException | Error failure) {
      status.failed("Watching Kafka failed: " + secrets.hide(failure.toString()));
    } finally {
      topicsMade.countDown();
    }
  }

  private void checkCluster() throws ExecutionException, InterruptedException, IOException {
    if (topicsMade.getCount() > 0) {
      if (!stateFolderHolds(cluster.changelogId())) {
        streams.cleanUp();
      }
      cluster.createTopics(inputsToMake());
      topicsMade.countDown();
    }
    Map<String, TopicDescription> inputs = cluster.describe(pipeline.topics().inputs());
    Set<String> missing = new TreeSet<>(pipeline.topics().inputs());
    missing.removeAll(inputs.keySet());
    if (!missing.isEmpty() && !started && inputsToMake().containsAll(missing)) {
      // They have just been made, and this broker has yet to learn of them.
      return;
    }
    if (!missing.isEmpty()) {
      status.blocked(
          "Waiting for the input topic "
              + String.join(", ", missing)
              + ", which doesn't exist yet.");
      return;
    }
    pipeline.inputLag().sampled(cluster.ends(inputs.values()));
    if (!started) {
      cluster.removeOldMembers(instance.id());
      cluster.recoverOffsets();
      started = true;
      streams.start();
    }
    status.unblocked();
    if (!stateMarked) {
      markStateFolder();
    }
  }

  /** On a cluster the inputs are the user's to make, but one who polls needn't know of this one. */
  private Set<String> inputsToMake() {
    Set<String> inputs = pipeline.topics().inputs();
    boolean onlyForFeed =
        !pipeline.settings().queries().isEmpty()
            && inputs.equals(Set.of(pipeline.topics().applicationId() + ".arrivals"));
    return instance.ownsBroker() || onlyForFeed ? inputs : Set.of();
  }

  /** Local state from another cluster, or from a changelog since deleted, must not be trusted. */
  private boolean stateFolderHolds(Optional<String> changelogId) throws IOException {
    return changelogId.isPresent()
        && Files.exists(marker())
        && Files.readString(marker()).equals(changelogId.get());
  }

  private void markStateFolder() throws ExecutionException, InterruptedException, IOException {
    Optional<String> changelogId = cluster.changelogId();
    if (changelogId.isPresent()) {
      Files.writeString(marker(), changelogId.get());
      stateMarked = true;
    }
  }

  private Path marker() {
    return instance.stateFolder().resolve(pipeline.topics().changelog() + ".id");
  }

  private String explain(Exception failure) {
    Throwable cause = failure instanceof ExecutionException ? failure.getCause() : failure;
    String kafka = "Kafka at " + instance.bootstrapServers();
    if (cause instanceof TimeoutException) {
      return kafka + " doesn't answer; trying again.";
    }
    return kafka
        + (cause instanceof AuthenticationException ? " refuses the connection: " : " says: ")
        + secrets.hide(failure);
  }
}
