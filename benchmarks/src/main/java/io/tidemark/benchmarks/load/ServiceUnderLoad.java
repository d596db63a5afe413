package io.tidemark.benchmarks.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tidemark.benchmarks.Checkout;
import io.tidemark.kafka.broker.PortCheck;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.zip.GZIPInputStream;

/**
 * {@code tidemark serve}, started by a checkout's launcher.
 *
 * @param earlierCpu the seconds that it took before it was restarted
 */
record ServiceUnderLoad(
    String name, ProcessBuilder command, ChildProcess process, int port, double earlierCpu) {
  static final String INPUT = "tidemark.arrivals";

  /** The values of all other metrics are only counted, to leave the cores to the service. */
  private static final Set<String> READ =
      Set.of(
          "jvm_gc_live_data_size_bytes",
          "tidemark_arrivals_total",
          "tidemark_forecast_timestamp_seconds",
          "tidemark_model_fit_timestamp_seconds",
          "tidemark_records_read_total",
          "tidemark_stream_ready");

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /**
   * One answer of /metrics.
   *
   * @param seconds until its last byte had come
   * @param cpuAfter the processor time that the service had taken by then
   */
  record Scrape(
      double seconds, double cpuAfter, int bytes, long series, Map<String, List<Double>> metrics) {
    DoubleStream of(String metric) {
      return metrics.getOrDefault(metric, List.of()).stream().mapToDouble(Double::doubleValue);
    }

    double sum(String metric) {
      return of(metric).sum();
    }
  }

  /** Returns when it is ready. */
  static ServiceUnderLoad start(LoadTestEnvironment rig, String settings, String javaOptions)
      throws Exception {
    return start(rig, "service", Checkout.current(), settings, javaOptions);
  }

  static ServiceUnderLoad start(
      LoadTestEnvironment rig, String name, Checkout checkout, String settings, String javaOptions)
      throws Exception {
    Path folder = rig.folder(name);
    int port = PortCheck.free();
    ProcessBuilder command =
        new ProcessBuilder(
            checkout.root().resolve("tidemark").toString(),
            "serve",
            "--config=" + Files.writeString(folder.resolve("settings.yml"), settings),
            "--kafka=" + rig.kafka(),
            "--port=" + port,
            "--data=" + folder.resolve("data"));
    command.environment().put("JAVA_OPTS", javaOptions + " -Djava.io.tmpdir=" + folder);
    command.environment().remove("TIDEMARK_RELEASE");
    return new ServiceUnderLoad(name, command, rig.start(name, command), port, 0).whenReady();
  }

  /** Returns when it is ready again, with the same data folder. */
  ServiceUnderLoad restart(LoadTestEnvironment rig) throws Exception {
    double used = earlierCpu + process.stop();
    return new ServiceUnderLoad(name, command, rig.start(name, command), port, used).whenReady();
  }

  double cpuSeconds() {
    return earlierCpu + process.cpuSeconds();
  }

  /** Asks as Prometheus does. */
  Scrape scrape() throws IOException, InterruptedException {
    long began = System.nanoTime();
    byte[] body = get("/metrics").body();
    double seconds = (double) (System.nanoTime() - began) / 1e9;
    double cpuAfter = cpuSeconds();
    Map<String, List<Double>> metrics = new HashMap<>();
    long series = 0;
    try (BufferedReader text =
        new BufferedReader(
            new InputStreamReader(
                new GZIPInputStream(new ByteArrayInputStream(body), 1 << 16), UTF_8),
            1 << 16)) {
      List<Double> values = null;
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        if (line.startsWith("# TYPE ")) {
          String metric = line.split(" ", -1)[2];
          values =
              READ.contains(metric)
                  ? metrics.computeIfAbsent(metric, unused -> new ArrayList<>())
                  : null;
        } else if (!line.startsWith("#")) {
          series++;
          if (values != null) {
            values.add(Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)));
          }
        }
      }
    }
    return new Scrape(seconds, cpuAfter, body.length, series, metrics);
  }

  /** The bytes in use after a full collection. */
  double liveHeap() throws IOException, InterruptedException {
    new ProcessBuilder(ChildProcess.jdkTool("jcmd"), String.valueOf(process.pid()), "GC.run")
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start()
        .waitFor();
    return scrape().sum("jvm_gc_live_data_size_bytes");
  }

  private ServiceUnderLoad whenReady() throws Exception {
    process.await("the service to be ready", Duration.ofMillis(500), this::isReady);
    return this;
  }

  private boolean isReady() throws InterruptedException {
    try {
      return get("/health/readiness").statusCode() == 200;
    } catch (IOException notYetListening) {
      return false;
    }
  }

  private HttpResponse<byte[]> get(String path) throws IOException, InterruptedException {
    return HTTP.send(
        HttpRequest.newBuilder(URI.create("http://" + PortCheck.LOOPBACK + ":" + port + path))
            .header("Accept-Encoding", "gzip")
            .timeout(Duration.ofMinutes(2))
            .build(),
        HttpResponse.BodyHandlers.ofByteArray());
  }
}
