package io.tidemark.formats.flows;

import io.tidemark.api.decode.Observation;
import io.tidemark.formats.read.ReadContext;
import io.tidemark.formats.read.Row;
import io.tidemark.formats.syntax.LineFormat;
import io.tidemark.formats.syntax.Words;
import io.tidemark.formats.value.DurationParser;
import io.tidemark.formats.value.NumberSyntax;
import io.tidemark.formats.value.TimeParser;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * AWS's VPC flow logs: the default fields, or any under a header. Each record is a finished
 * session.
 */
public final class VpcFlowFormat extends LineFormat {
  private static final Set<String> LOG_STATUSES = Set.of("OK", "NODATA", "SKIPDATA");
  private static final List<String> DEFAULT =
      List.of(
          "version account-id interface-id srcaddr dstaddr srcport dstport protocol packets bytes start end action log-status"
              .split(" ", -1));

  private static final Set<String> OWN_FIELDS =
      Set.of("interface-id", "interface_id", "log-status", "log_status", "pkt-srcaddr", "vpc-id");

  public VpcFlowFormat() {
    super("vpc-flow", "Records in AWS's VPC flow logs", List.of());
  }

  @Override
  protected LineParser parser() {
    List<String> header = new ArrayList<>();
    return line -> {
      // Athena and the console export the same fields as CSV.
      List<String> words = Words.of(line.replace(',', ' '));
      if (words.size() > 1
          && TimeParser.looksLikeTime(words.get(0))
          && words.size() == (header.isEmpty() ? DEFAULT : header).size() + 1) {
        // An export from CloudWatch Logs begins each line with a time of its own.
        words = words.subList(1, words.size());
      }
      if (words.containsAll(List.of("start", "end")) && !Collections.disjoint(words, OWN_FIELDS)) {
        header.clear();
        words.forEach(name -> header.add(name.replace('_', '-')));
        return MARKER;
      } else if (!header.isEmpty()) {
        return words.size() == header.size() ? new Row(header, words) : null;
      }
      return words.size() == DEFAULT.size() && words.get(2).startsWith("eni-")
          ? new Row(DEFAULT, words)
          : byContent(words);
    };
  }

  /**
   * CloudWatch Logs has no header for a custom format, but the start and the end stand together.
   */
  private static @Nullable Row byContent(List<String> words) {
    List<String> names = new ArrayList<>();
    for (int index = 0; index < words.size(); index++) {
      String word = words.get(index);
      if (word.startsWith("eni-")) {
        names.add("interface-id");
      } else if (LOG_STATUSES.contains(word)) {
        names.add("log-status");
      } else if (index > 0 && isEpoch(word) && isEpoch(words.get(index - 1))) {
        names.set(index - 1, "start");
        names.add("end");
      } else {
        names.add(Integer.toString(index + 1));
      }
    }
    return names.contains("interface-id") && Collections.frequency(names, "start") == 1
        ? new Row(names, words)
        : null;
  }

  private static boolean isEpoch(String word) {
    return word.length() == 10 && NumberSyntax.isDigits(word) && TimeParser.looksLikeTime(word);
  }

  @Override
  protected void read(Row row, ReadContext context) {
    String status = row.exactly("log-status");
    if (status.equals("SKIPDATA")) {
      context.warn("AWS skipped some records (SKIPDATA), so flows are missing");
    }
    if (status.equals("SKIPDATA")
        || status.equals("NODATA")
        || (status.isEmpty() && row.exactly("srcaddr").equals("-"))) {
      return;
    }
    context.warn(
        "AWS writes a record for each direction of a connection and each aggregation interval, and each counts as a session");
    String stream = context.stream(row, "");
    Instant start = context.time(row.require("start"), stream);
    context.accept(
        new Observation.FinishedSession(
            stream,
            start,
            DurationParser.between(start, context.end(row.require("end"), ZoneOffset.UTC, start)),
            null));
  }
}
