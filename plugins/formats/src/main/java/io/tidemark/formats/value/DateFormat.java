package io.tidemark.formats.value;

import io.tidemark.api.BadInputException;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the setting {@code date-format} settles. Each part is null if it is left to the data.
 *
 * @param epochDigits 0 for epochs in seconds, 3 for milliseconds, and so on
 * @param serial whether numbers are a spreadsheet's days since 1900
 */
public record DateFormat(
    @Nullable Order order,
    @Nullable DateTimeFormatter pattern,
    @Nullable Integer epochDigits,
    boolean serial) {
  public static final DateFormat ANY = new DateFormat(null, null, null, false);

  private static final Pattern EPOCH = Pattern.compile("(?:epoch|unix)(?:[-_](s|ms|us|ns))?");
  private static final String STRFTIME_LETTERS = "YymdeHIMSpbBaAzZfFT";
  private static final List<String> STRFTIME_MEANINGS =
      List.of(
          "yyyy",
          "yy",
          "MM",
          "dd",
          "d",
          "HH",
          "hh",
          "mm",
          "ss",
          "a",
          "MMM",
          "MMMM",
          "EEE",
          "EEEE",
          "XX",
          "z",
          "SSSSSS",
          "yyyy-MM-dd",
          "HH:mm:ss");

  /** The order of day, month and year. */
  enum Order {
    DMY,
    MDY,
    YMD
  }

  public static DateFormat of(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    Matcher epoch = EPOCH.matcher(word);
    if (epoch.matches()) {
      String unit = Objects.requireNonNullElse(epoch.group(1), "s");
      return new DateFormat(null, null, 3 * List.of("s", "ms", "us", "ns").indexOf(unit), false);
    }
    return switch (word) {
      case "dmy", "day-first" -> new DateFormat(Order.DMY, null, null, false);
      case "mdy", "month-first" -> new DateFormat(Order.MDY, null, null, false);
      case "ymd", "iso" -> new DateFormat(Order.YMD, null, null, false);
      case "excel" -> new DateFormat(null, null, null, true);
      default -> ofPattern(text.contains("%") ? fromStrftime(text) : text);
    };
  }

  private static DateFormat ofPattern(String written) {
    // People write DD/MM/YYYY and dd/mm/yyyy, which in Java would be the day of the year and
    // minutes.
    String pattern = written.replace('D', 'd').replace('Y', 'y');
    pattern = pattern.contains("M") ? pattern : pattern.replaceFirst("(?<![:Hh])mm", "MM");
    int day = pattern.indexOf('d');
    int month = pattern.indexOf('M');
    int year = Math.max(pattern.indexOf('y'), pattern.indexOf('u'));
    if (day < 0 || month < 0 || year < 0) {
      throw new BadInputException(
          RecordException.quote(written)
              + " is none of dmy, mdy, ymd, excel, epoch-s, epoch-ms, epoch-us and"
              + " epoch-ns, nor a pattern with a day, a month and a year such as \"dd/MM/yyyy HH:mm\"");
    }
    DateTimeFormatter formatter =
        new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .appendPattern(pattern)
            .parseDefaulting(ChronoField.ERA, 1)
            .toFormatter(Locale.ENGLISH)
            .withResolverStyle(ResolverStyle.STRICT);
    return new DateFormat(
        year < month ? Order.YMD : day < month ? Order.DMY : Order.MDY, formatter, null, false);
  }

  private static String fromStrftime(String text) {
    return Pattern.compile("%-?(.)|[A-Za-z]+")
        .matcher(text)
        .replaceAll(
            part -> {
              if (part.group(1) == null) {
                return "'" + part.group() + "'";
              }
              int index = STRFTIME_LETTERS.indexOf(part.group(1));
              if (index < 0) {
                throw new BadInputException(
                    RecordException.quote(part.group()) + " is not supported");
              }
              return STRFTIME_MEANINGS.get(index);
            });
  }

  public boolean settlesNothing() {
    return order == null && pattern == null && epochDigits == null && !serial;
  }
}
