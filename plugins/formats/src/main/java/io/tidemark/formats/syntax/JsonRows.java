package io.tidemark.formats.syntax;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.tidemark.api.BadInputException;
import io.tidemark.api.decode.TextFile;
import io.tidemark.formats.read.ReadContext;
import io.tidemark.formats.read.Row;
import io.tidemark.formats.value.RecordException;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/**
 * Cuts JSON into rows, as a stream. It takes lines, arrays, indented documents, and batches such as
 * {@code {"metrics":[...]}}. A list of plain values becomes one text, with semicolons between them.
 */
public final class JsonRows {
  public static final String LIST_SEPARATOR = ";";

  private static final int MAX_DEPTH = 16;

  private static final int SAMPLE_ROWS = 100;
  private static final Set<String> BATCHES =
      Set.of(
          "metrics", "data", "records", "rows", "results", "items", "events", "samples", "points");

  public static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxStringLength(TextFile.LONGEST_RECORD)
                  .maxNameLength(1_000)
                  .build())
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .enable(
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .build();

  private final JsonParser parser;
  private final ObjLongConsumer<Row> action;

  private JsonRows(JsonParser parser, ObjLongConsumer<Row> action) {
    this.parser = parser;
    this.action = action;
  }

  public static boolean looksLikeJson(String beginning) {
    // A file may begin in the middle of a line, or with a collector's own log.
    return beginning
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty())
            .limit(3)
            .anyMatch(
                line ->
                    line.startsWith("{")
                        || (line.startsWith("[") && line.matches("(?s)\\[(\\s*[{\\[\\]].*)?")))
        || beginning.lines().limit(20).filter(line -> line.startsWith("{\"")).count() > 10;
  }

  /** The first rows of a file that begins like this; none if it isn't JSON. */
  public static List<Row> sample(String beginning) {
    List<Row> rows = new ArrayList<>();
    if (looksLikeJson(beginning)) {
      List<String> parts =
          isDocument(beginning)
              ? List.of(beginning)
              : beginning.lines().limit(SAMPLE_ROWS).toList();
      for (String part : parts) {
        try (JsonParser parser = FACTORY.createParser(part)) {
          new JsonRows(parser, (row, line) -> rows.add(row)).readAll();
        } catch (IOException | RecordException cutShort) {
          // The rows before the fault are the sample; the reading proper reports it.
        }
      }
    }
    return rows;
  }

  /** Reads a message. After a broken line it goes on with the next one that begins a record. */
  static void read(byte[] message, ReadContext context, Consumer<Row> action) throws IOException {
    for (int from = 0; from < message.length; ) {
      long done = 0;
      try (JsonParser parser = FACTORY.createParser(message, from, message.length - from)) {
        JsonRows rows =
            new JsonRows(parser, (row, line) -> context.record(0, () -> action.accept(row)));
        while (parser.nextToken() != null) {
          done = parser.currentTokenLocation().getByteOffset();
          rows.readValue();
          done = parser.currentLocation().getByteOffset() + 1;
        }
        if (done == 0 && from == 0) {
          throw RecordException.malformed("the message is empty");
        }
        return;
      } catch (JsonProcessingException broken) {
        context.reject(fault(broken));
      } catch (RecordException fault) {
        context.reject(fault);
      }
      from = nextRecord(message, from + (int) Math.max(done, 0) + 1);
    }
  }

  /** Reads a file. A broken line is set aside, but a broken document can't be read on. */
  static void read(TextFile file, ReadContext context, Consumer<Row> action) throws IOException {
    if (isDocument(file.beginning())) {
      try (JsonParser parser = FACTORY.createParser(file.open())) {
        new JsonRows(parser, (row, line) -> context.record(line, () -> action.accept(row)))
            .readAll();
      } catch (JsonProcessingException broken) {
        throw refusal(broken);
      }
      return;
    }
    file.forEachLine(
        (text, line) ->
            context.record(
                line, () -> readLine(text, row -> context.record(line, () -> action.accept(row)))));
  }

  public static BadInputException refusal(JsonProcessingException broken) {
    return new BadInputException(fault(broken).detail(), broken)
        .at(broken.getLocation() == null ? "" : "line " + broken.getLocation().getLineNr());
  }

  static void readLine(String text, Consumer<Row> action) {
    // Files that were joined with cat have byte-order marks inside.
    String record = text.charAt(0) == '\ufeff' ? text.substring(1) : text;
    try (JsonParser parser =
        FACTORY.createParser(
            record.endsWith(",") ? record.substring(0, record.length() - 1) : record)) {
      new JsonRows(parser, (row, line) -> action.accept(row)).readAll();
    } catch (JsonProcessingException broken) {
      throw fault(broken);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  private static RecordException fault(JsonProcessingException broken) {
    String cause =
        broken
            .getOriginalMessage()
            .replaceAll(
                "(?s)(, from `| \\(start marker| \\(for \\w+ starting|: was expecting \\().*", "")
            .transform(RecordException::printable);
    return broken instanceof StreamConstraintsException
        ? new RecordException(
            RecordException.Reason.TOO_LARGE, "the JSON is past a limit: " + cause + ")")
        : RecordException.malformed("this is not valid JSON: " + cause);
  }

  private static int nextRecord(byte[] message, int from) {
    int at = from;
    while (at < message.length
        && !(message[at - 1] == '\n' && (message[at] == '{' || message[at] == '['))) {
      at++;
    }
    return at;
  }

  /** Whether the first value goes on past its line, or past the beginning. */
  static boolean isDocument(String beginning) {
    try (JsonParser parser = FACTORY.createParser(new StringReader(beginning))) {
      parser.nextToken();
      int firstLine = parser.currentTokenLocation().getLineNr();
      int tokensOnLaterLines = 0;
      try {
        while (!parser.getParsingContext().inRoot() && parser.nextToken() != null) {
          tokensOnLaterLines += parser.currentTokenLocation().getLineNr() > firstLine ? 1 : 0;
        }
        return tokensOnLaterLines > 0;
      } catch (JsonProcessingException broken) {
        boolean oneLine = beginning.strip().lines().count() == 1;
        return oneLine
            || (tokensOnLaterLines > 0
                && beginning.stripLeading().matches("(?s)(\\[|\\{\\h*\\R).*"));
      }
    } catch (IOException notJson) {
      return false;
    }
  }

  private void readAll() throws IOException {
    while (parser.nextToken() != null) {
      readValue();
    }
  }

  private void readValue() throws IOException {
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        readValue();
      }
    } else {
      readRecord(new Row(new ArrayList<>(), new ArrayList<>()));
    }
  }

  private void readRecord(Row row) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw RecordException.malformed(
          "expected a JSON object, but found "
              + RecordException.quote(String.valueOf(parser.getText())));
    }
    long line = parser.currentTokenLocation().getLineNr();
    if (!readFields("", row)) {
      action.accept(row, line);
    }
  }

  /** Adds an object's fields to the row, and says whether the object was a batch of records. */
  private boolean readFields(String path, Row row) throws IOException {
    boolean batch = false;
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      String name = path.isEmpty() ? key : path + key;
      JsonToken token = parser.nextToken();
      if (token == JsonToken.START_OBJECT) {
        readFields(name + ".", row);
      } else if (token != JsonToken.START_ARRAY) {
        row.add(name, token == JsonToken.VALUE_NULL ? "" : parser.getText().strip());
      } else if (parser.nextToken() == JsonToken.START_OBJECT && BATCHES.contains(name)) {
        batch = true;
        do {
          readRecord(new Row(new ArrayList<>(row.names()), new ArrayList<>(row.values())));
        } while (parser.nextToken() != JsonToken.END_ARRAY);
      } else {
        row.add(name, restOfList());
      }
    }
    return batch;
  }

  private String restOfList() throws IOException {
    StringBuilder text = new StringBuilder();
    int depth = 1;
    for (JsonToken token = parser.currentToken();
        token != JsonToken.END_ARRAY || --depth > 0;
        token = parser.nextToken()) {
      if (token == JsonToken.START_ARRAY) {
        depth++;
      } else if (token == JsonToken.START_OBJECT) {
        parser.skipChildren();
      } else if (token != JsonToken.END_ARRAY) {
        text.append(parser.getText()).append(LIST_SEPARATOR);
      }
      if (text.length() > TextFile.LONGEST_RECORD) {
        throw new RecordException(
            RecordException.Reason.TOO_LARGE,
            "a list has over " + TextFile.LONGEST_RECORD + " characters");
      }
    }
    return text.substring(0, Math.max(0, text.length() - 1)).strip();
  }
}
