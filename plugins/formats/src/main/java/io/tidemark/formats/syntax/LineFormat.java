package io.tidemark.formats.syntax;

import io.tidemark.api.decode.TextFile;
import io.tidemark.formats.read.ReadContext;
import io.tidemark.formats.read.Row;
import io.tidemark.formats.read.RowFormat;
import io.tidemark.formats.value.RecordException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A format with a record on each line of text. A line may also come inside a log shipper's JSON,
 * and many such tools can write their records as JSON themselves.
 */
public abstract class LineFormat extends RowFormat {
  /** What a parser gives for a line that belongs in the log but is no record, such as a header. */
  protected static final Row MARKER = new Row(List.of(), List.of());

  private static final int SAMPLE_LINES = 200;

  /** Where Fluent Bit, Docker, Filebeat and Vector put the line. */
  private static final List<String> ENVELOPES = List.of("log", "message");

  /** Cuts up the lines of one file or message. */
  protected interface LineParser {
    /** The line's fields, {@link #MARKER}, or null if it isn't of this format. */
    @Nullable Row parse(String line);
  }

  protected LineFormat(String name, String description, List<String> mappings) {
    super(name, description, mappings);
  }

  protected abstract LineParser parser();

  protected abstract void read(Row row, ReadContext context);

  /** Whether a JSON object is one of this format's records. */
  protected boolean recognises(Row json) {
    return false;
  }

  @Override
  public boolean recognises(String beginning) {
    // A container's output may begin with many lines of its own log.
    int firstObject = beginning.indexOf("\n{\"");
    List<Row> objects =
        JsonRows.sample(
            firstObject < 0 || JsonRows.looksLikeJson(beginning)
                ? beginning
                : beginning.substring(firstObject + 1));
    if (objects.stream().anyMatch(this::recognises)) {
      return true;
    }
    Stream<String> lines =
        !JsonRows.looksLikeJson(beginning)
            ? beginning.lines()
            : objects.stream().map(LineFormat::enclosed);
    LineParser parser = parser();
    int records = 0;
    int others = 0;
    List<String> sample = lines.filter(text -> !text.isBlank()).limit(SAMPLE_LINES).toList();
    // Most formats don't fit, so it ends once the other lines can't be outweighed.
    for (int index = 0; index < sample.size() && 3 * others <= 2 * sample.size(); index++) {
      Row row = parser.parse(sample.get(index));
      others += row == null ? 1 : 0;
      records += row == null || row.names().isEmpty() ? 0 : 1;
    }
    return records > 0 && 2 * records >= others;
  }

  @Override
  protected void readText(TextFile text, ReadContext context) throws IOException {
    LineParser parser = parser();
    String beginning = text.beginning();
    if (JsonRows.looksLikeJson(beginning) && JsonRows.isDocument(beginning)) {
      JsonRows.read(text, context, row -> readObject(row, parser, context));
    } else {
      text.forEachLine(
          (line, number) -> context.record(number, () -> readTextOrObject(line, parser, context)));
    }
  }

  @Override
  protected void readMessage(byte[] message, ReadContext context) throws IOException {
    LineParser parser = parser();
    String text = new String(message, StandardCharsets.UTF_8);
    if (JsonRows.looksLikeJson(text) || text.isBlank()) {
      JsonRows.read(message, context, row -> readObject(row, parser, context));
    } else {
      text.lines()
          .filter(line -> !line.isBlank())
          .forEach(line -> context.record(0, () -> readTextOrObject(line, parser, context)));
    }
  }

  /** The words under these names. Words past the last name are named by their numbers. */
  protected static Row named(List<String> names, List<String> words) {
    if (words.size() <= names.size()) {
      return new Row(names, words);
    }
    List<String> all = new ArrayList<>(names);
    while (all.size() < words.size()) {
      all.add(Integer.toString(all.size() + 1));
    }
    return new Row(all, words);
  }

  private void readTextOrObject(String line, LineParser parser, ReadContext context) {
    if (line.stripLeading().startsWith("{")
        || line.startsWith("[{")
        || line.startsWith("\ufeff{")) {
      JsonRows.readLine(line, row -> context.part(() -> readObject(row, parser, context)));
    } else {
      readLine(line, parser, context);
    }
  }

  private void readObject(Row row, LineParser parser, ReadContext context) {
    if (recognises(row)) {
      read(row, context);
    } else if (enclosed(row).isEmpty()) {
      throw RecordException.malformed(
          "this is no record of the format "
              + name()
              + "; its fields are "
              + RecordException.list(row.names()));
    } else {
      readLine(enclosed(row), parser, context);
    }
  }

  private void readLine(String line, LineParser parser, ReadContext context) {
    Row row = parser.parse(line);
    if (row == null) {
      throw RecordException.malformed(
          RecordException.quote(line) + " is no line of the format " + name());
    } else if (!row.names().isEmpty()) {
      read(row, context);
    }
  }

  private static String enclosed(Row row) {
    return row.first(ENVELOPES);
  }
}
