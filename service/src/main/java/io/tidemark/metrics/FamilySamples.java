package io.tidemark.metrics;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.tidemark.metrics.TextBuffer.Phrase;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One metric's samples for all streams, in twelve bytes each, and their lines in Prometheus's text
 * format. The client library would make and sort objects for each, which for a million samples
 * takes several times as long.
 */
final class FamilySamples {
  /** From here on Java writes a double with an exponent. */
  private static final double MAX_PLAIN = 1e7;

  private static final int MAX_NUMBER_LENGTH = 32;

  /** So many streams tell how much room all will need. */
  private static final int TELLING_STREAMS = 64;

  private final MetricFamily family;

  // Label values other than the stream are few, and come again for every stream in the same order.
  private final List<String[]> labelSets = new ArrayList<>();
  private final List<Phrase> lineStarts = new ArrayList<>();
  private final Map<List<String>, Integer> idOfLabels = new HashMap<>();

  /** By stream, the number of samples up to its last. */
  private final int[] ends;

  private final byte[] number = new byte[MAX_NUMBER_LENGTH];
  private double[] values = new double[16];
  private int[] ids = new int[16];
  private int size;
  private int streams;
  private int expectedId;

  FamilySamples(MetricFamily family, int streamCount) {
    this.family = family;
    ends = new int[streamCount];
  }

  /** What ends the labels of each of a stream's samples. */
  static Phrase labelEnd(String stream) {
    return new Phrase(escaped(stream) + "\"} ");
  }

  MetricFamily family() {
    return family;
  }

  /** Adds a sample of the present stream. The labels are names and values in turn. */
  void add(double value, String[] labels) {
    if (size == values.length) {
      int room =
          streams < TELLING_STREAMS
              ? 2 * size
              : (int) Math.max(1.25 * size, 1.05 * size / streams * ends.length);
      values = Arrays.copyOf(values, room);
      ids = Arrays.copyOf(ids, room);
    }
    boolean expected =
        expectedId < labelSets.size() && Arrays.equals(labelSets.get(expectedId), labels);
    int id = expected ? expectedId : idOf(labels);
    values[size] = value;
    ids[size++] = id;
    expectedId = id + 1;
  }

  void endStream() {
    ends[streams++] = size;
    expectedId = 0;
  }

  /** Writes one stream's lines. A family without samples leaves no trace. */
  void write(int stream, Phrase labelEnd, TextBuffer out) {
    for (int sample = stream == 0 ? 0 : ends[stream - 1]; sample < ends[stream]; sample++) {
      if (sample == 0) {
        out.write(
            new Phrase(
                "# HELP %s %s\n# TYPE %1$s %s\n"
                    .formatted(family.name(), family.help(), family.type())));
      }
      out.write(lineStarts.get(ids[sample]));
      out.write(labelEnd);
      int length = format(values[sample]);
      number[length] = '\n';
      out.write(number, length + 1);
    }
  }

  private int format(double value) {
    if (value >= 0 && value < MAX_PLAIN && value == (int) value) {
      int length = NumberOutput.outputInt((int) value, number, 0);
      number[length] = '.';
      number[length + 1] = '0';
      return length + 2;
    }
    String text =
        Double.isFinite(value) ? NumberOutput.toString(value, true) : value > 0 ? "+Inf" : "-Inf";
    byte[] digits = text.getBytes(StandardCharsets.ISO_8859_1);
    System.arraycopy(digits, 0, number, 0, digits.length);
    return digits.length;
  }

  private int idOf(String[] labels) {
    return idOfLabels.computeIfAbsent(
        Arrays.asList(labels),
        unused -> {
          StringBuilder start = new StringBuilder(family.name()).append('{');
          for (int index = 0; index < labels.length; index += 2) {
            start
                .append(labels[index])
                .append("=\"")
                .append(escaped(labels[index + 1]))
                .append("\",");
          }
          labelSets.add(labels);
          lineStarts.add(new Phrase(start + "stream=\""));
          return labelSets.size() - 1;
        });
  }

  private static String escaped(String text) {
    return text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
  }
}
