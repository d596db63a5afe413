package io.tidemark.kafka.topology;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.tidemark.config.LiveSettings;
import io.tidemark.config.Settings;
import io.tidemark.engine.StreamSnapshot;
import io.tidemark.kafka.client.InputLag;
import io.tidemark.kafka.message.RepartitionMessage;
import io.tidemark.kafka.message.RepartitionSerde;
import io.tidemark.kafka.message.Topics;
import io.tidemark.metrics.PluginMeters;
import io.tidemark.plugins.Plugins;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.Stores;

/** The real topology and plugins under Kafka's test driver, with a clock that the test moves. */
final class DrivenTopology implements AutoCloseable {
  private static final String INPUT = "tidemark.arrivals";
  private static final Duration STEP = Duration.ofMillis(500);

  private final MeterRegistry registry = new SimpleMeterRegistry();
  private final Pipeline pipeline;
  private final TopologyTestDriver driver;
  private final TestInputTopic<String, String> input;
  private Instant now;
  private long published;

  DrivenTopology(Map<String, String> values, Instant start, Path folder) {
    Map<String, String> all = new HashMap<>(values);
    all.put("tidemark.partitions", "1");
    Plugins plugins = Plugins.builtIn().guarded(new PluginMeters(registry, List.of()), STEP);
    pipeline =
        Pipeline.of(
            new LiveSettings(Settings.of(all)), plugins, name -> Optional.empty(), registry);
    StreamsBuilder builder = new StreamsBuilder();
    pipeline.addTo(builder, Stores.inMemoryKeyValueStore(Topics.STORE));
    Properties properties = new Properties();
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, "tidemark");
    properties.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    driver = new TopologyTestDriver(builder.build(), properties, start);
    input = driver.createInputTopic(INPUT, new StringSerializer(), new StringSerializer());
    now = start;
  }

  /** Processes a message, in a transaction that stays open. */
  void process(String json) {
    input.pipeInput(null, json, now);
    published++;
  }

  /** As if the settings file had changed. */
  void reload(Map<String, String> values) {
    pipeline.live().apply(Settings.of(values));
  }

  /** As {@code tidemark forget} asks. */
  void forget(String stream) {
    sendToOwner(RepartitionSerde.write(new RepartitionMessage.Forget(stream)));
  }

  void sendToOwner(byte[] message) {
    driver
        .createInputTopic(
            pipeline.topics().repartition(), new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(null, message, now);
    commit();
  }

  void commit() {
    pipeline.commits().committed();
  }

  void send(String json) {
    process(json);
    commit();
  }

  /**
   * Moves the clock on, if it isn't there yet, without telling the topology where the input ends.
   */
  void setClock(Instant time) {
    if (time.isAfter(now)) {
      driver.advanceWallClockTime(Duration.between(now, time));
      now = time;
      commit();
    }
  }

  /** At this time the input holds so many messages more than have been sent to the topology. */
  void sampleInput(Instant time, long inputLag) {
    setClock(time);
    pipeline
        .inputLag()
        .sampled(
            new InputLag.Ends(time, Map.of(new TopicPartition(INPUT, 0), published + inputLag)));
    letTimersRun();
    // On a slow machine one round has no time for every stream.
    for (int round = 0;
        round < 10 && inputLag == 0 && !pipeline.owned().tickedTo().equals(Optional.of(time));
        round++) {
      setClock(now.plusMillis(100));
    }
  }

  /** One round for a heartbeat, and one for the ticks that it allows. */
  void letTimersRun() {
    setClock(now.plus(STEP));
    setClock(now.plus(STEP));
  }

  Optional<StreamSnapshot> find(String stream) {
    return pipeline.owned().find(0, stream);
  }

  StreamSnapshot stream(String stream) {
    return find(stream).orElseThrow();
  }

  double rejected(String reason) {
    return pipeline.counters().rejected(reason).count();
  }

  /** What has been written to a topic since it was last read. */
  List<String> read(String topic) {
    return driver
        .createOutputTopic(topic, new StringDeserializer(), new StringDeserializer())
        .readValuesToList();
  }

  long storedBlocks() {
    long blocks = 0;
    try (var entries = driver.getKeyValueStore(Topics.STORE).all()) {
      for (; entries.hasNext(); entries.next()) {
        blocks++;
      }
    }
    return blocks;
  }

  @Override
  public void close() {
    driver.close();
  }

  void beginClosing() {
    pipeline.owned().beginClosing();
  }
}
