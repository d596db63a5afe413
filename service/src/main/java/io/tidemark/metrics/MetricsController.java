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
import java.io.IOException;
import java.util.Iterator;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** The route that Prometheus scrapes. */
@Controller("/metrics")
final class MetricsController {

  private static final int CHUNKS_AHEAD = 8;

  private final Fleet fleet;
  private final Exposition exposition;

  MetricsController(Fleet fleet, PrometheusMeterRegistry registry, Settings settings) {
    this.fleet = fleet;
    this.exposition = new Exposition(registry.getPrometheusRegistry(), settings);
  }

  /**
   * Scrapes are read one at a time and written on one thread, so that many can't take the cores
   * from ingestion. They are compressed there too, since the server would do that on the thread
   * that answers the health checks.
   */
  @Get
  @Produces(MediaType.ALL)
  @ExecuteOn(TaskExecutors.BLOCKING)
  synchronized HttpResponse<?> scrape(HttpHeaders headers) throws IOException {
    boolean compress =
        headers.getAll(HttpHeaders.ACCEPT_ENCODING).stream()
            .anyMatch(accepted -> accepted.matches("(.*[ ,])?gzip *(,.*)?"));

    Iterator<byte[]> chunks =
        exposition.scrape(fleet.local(), compress ? new GzipBuffer() : new PlainBuffer());
    MutableHttpResponse<?> response =
        HttpResponse.ok(
                Flux.fromIterable(() -> chunks)
                    .subscribeOn(Schedulers.single())
                    .limitRate(CHUNKS_AHEAD))
            .header(HttpHeaders.CONTENT_TYPE, Exposition.CONTENT_TYPE);
    return compress ? response.header(HttpHeaders.CONTENT_ENCODING, "gzip") : response;
  }
}
