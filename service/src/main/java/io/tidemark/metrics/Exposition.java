package io.tidemark.metrics;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.tidemark.config.Glob;
import io.tidemark.config.Settings;
import io.tidemark.engine.StreamSnapshot;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * Writes a scrape. The streams' series aren't registered as meters: each scrape reads them from one
 * list of snapshots, so they appear, change and vanish together, and cost no memory in between.
 */
final class Exposition {
  static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  private final PrometheusTextFormatWriter writer = PrometheusTextFormatWriter.create();
  private final PrometheusRegistry meters;
  private final List<Glob> excluded;
  private final boolean compact;

  Exposition(PrometheusRegistry meters, Settings settings) {
    this.meters = meters;
    this.excluded = settings.excludedMetrics();
    this.compact = settings.compactMetrics();
  }

  /** Reads all values now, so that a slow reader of the text keeps no snapshot in memory. */
  Iterator<byte[]> scrape(List<StreamSnapshot> streams, TextBuffer out) throws IOException {
    List<FamilySamples> families =
        (compact ? CompactMetrics.ALL : StreamMetrics.ALL)
            .stream()
                .filter(family -> isWanted(family.name()))
                .map(family -> new FamilySamples(family, streams.size()))
                .toList();
    List<TextBuffer.Phrase> labels = new ArrayList<>(streams.size());
    for (StreamSnapshot stream : streams) {
      labels.add(FamilySamples.labelEnd(stream.stream()));
      read(stream, families);
    }
    ByteArrayOutputStream others = new ByteArrayOutputStream();
    writer.write(
        others,
        new MetricSnapshots(
            meters.scrape().stream().filter(meter -> isWanted(name(meter))).toList()));
    return new ScrapeChunks(families, labels, others.toByteArray(), out);
  }

  private void read(StreamSnapshot stream, List<FamilySamples> families) {
    int room = compact ? CompactMetrics.MAX_SERIES : Integer.MAX_VALUE;
    for (FamilySamples samples : families) {
      LimitedRows rows = new LimitedRows(samples, room);
      samples.family().rows().accept(stream, rows);
      samples.endStream();
      room = rows.room;
    }
  }

  private boolean isWanted(String name) {
    return excluded.stream().noneMatch(glob -> glob.matches(name));
  }

  private static String name(MetricSnapshot meter) {
    return meter.getMetadata().getPrometheusName()
        + (meter instanceof CounterSnapshot ? "_total" : "");
  }

  /** Takes as many known values as there is room for. */
  private static final class LimitedRows implements MetricFamily.Rows {
    private final FamilySamples samples;
    int room;

    LimitedRows(FamilySamples samples, int room) {
      this.samples = samples;
      this.room = room;
    }

    @Override
    public void add(double value, String... labels) {
      if (!Double.isNaN(value) && room > 0) {
        room--;
        samples.add(value, labels);
      }
    }
  }
}
