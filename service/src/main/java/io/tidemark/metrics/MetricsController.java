package io.tidemark.metrics;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.tidemark.config.Settings;
import io.tidemark.fleet.Fleet;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** The route that Prometheus scrapes. */
@Controller("/metrics")
final class MetricsController {
  private static final int BUFFER = 1 << 16;

  private final Fleet fleet;
  private final Exposition exposition;

  MetricsController(Fleet fleet, PrometheusMeterRegistry registry, Settings settings) {
    this.fleet = fleet;
    this.exposition = new Exposition(registry.getPrometheusRegistry(), settings);
  }

  /**
   * One scrape at a time, so that many can't take the cores from ingestion. It compresses as it
   * writes, since the server would do that on the thread that answers the health checks too.
   */
  @Get
  @Produces(MediaType.ALL)
  @ExecuteOn(TaskExecutors.BLOCKING)
  synchronized HttpResponse<?> scrape(HttpHeaders headers) throws IOException {
    boolean compress =
        headers.getAll(HttpHeaders.ACCEPT_ENCODING).stream()
            .anyMatch(accepted -> accepted.matches("(.*[ ,])?gzip *(,.*)?"));
    ByteArrayOutputStream body = new ByteArrayOutputStream(BUFFER);
    try (OutputStream out = new QuickGzip(body)) {
      exposition.write(fleet.local(), out);
    }
    // As plain text, a large fleet's answer wouldn't fit in the heap.
    MutableHttpResponse<?> response =
        compress
            ? HttpResponse.ok(body.toByteArray()).header(HttpHeaders.CONTENT_ENCODING, "gzip")
            : HttpResponse.ok(
                new GZIPInputStream(new ByteArrayInputStream(body.toByteArray()), BUFFER));
    return response.header(HttpHeaders.CONTENT_TYPE, Exposition.CONTENT_TYPE);
  }

  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out, BUFFER);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
