package io.tidemark.http;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.databind.util.RawValue;
import io.tidemark.engine.forecast.ForecastPoint;
import io.tidemark.web.Amount;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;

/**
 * A forecast's curve as a JSON array. Every stream publishes a hundred points each minute, and
 * binding them as records took a fifth of a forecast's time. They hold only numbers and times, so
 * nothing needs escaping.
 */
final class CurveJson {
  private static final int POINT_LENGTH = 280;
  private static final int SECONDS_A_DAY = 86_400;

  private final StringBuilder text;
  private final boolean arrivals;
  private long day = Long.MIN_VALUE;
  private String date = "";

  private CurveJson(int points, boolean arrivals) {
    text = new StringBuilder(POINT_LENGTH * points);
    this.arrivals = arrivals;
  }

  /**
   * Writes the points.
   *
   * @param arrivals whether the stream has an arrival basis
   */
  static RawValue of(
      List<ForecastPoint> curve, boolean arrivals, Function<Instant, OptionalDouble> provisioned) {
    CurveJson json = new CurveJson(curve.size(), arrivals);
    List<String> epsilons =
        curve.isEmpty()
            ? List.of()
            : curve.get(0).required().stream()
                .map(need -> NumberOutput.toString(need.epsilon(), true))
                .toList();
    json.text.append('[');
    for (ForecastPoint point : curve) {
      json.text.append(json.text.length() > 1 ? ",{" : "{");
      json.point(point, epsilons, provisioned.apply(point.at()));
      json.text.append('}');
    }
    return new RawValue(new AsciiText(json.text.append(']').toString()));
  }

  private void point(ForecastPoint point, List<String> epsilons, OptionalDouble provisioned) {
    time("\"at\":", point.at());
    number(",\"mean\":", point.mean());
    amount(",\"low\":", point.low());
    amount(",\"high\":", point.high());
    text.append(",\"capacity\":[");
    for (int index = 0; index < epsilons.size(); index++) {
      ForecastPoint.Required need = point.required().get(index);
      text.append(index == 0 ? "{\"epsilon\":" : ",{\"epsilon\":").append(epsilons.get(index));
      amount(",\"time\":", need.time());
      if (arrivals) {
        amount(",\"arrival\":", need.arrival());
      }
      text.append('}');
    }
    text.append(']');
    if (provisioned.isPresent()) {
      amount(",\"provisioned\":", provisioned.getAsDouble());
    }
    if (point.outage().isPresent()) {
      ForecastPoint.Outage outage = point.outage().get();
      amount(",\"outage\":{\"capacity\":", outage.capacity());
      number(",\"time\":", outage.time());
      if (arrivals) {
        number(",\"arrival\":", outage.arrival());
      }
      text.append('}');
    }
    if (point.meanWaiting().isPresent()) {
      number(",\"meanWaiting\":", point.meanWaiting().getAsDouble());
    }
  }

  private void amount(String before, double value) {
    if (Amount.isWhole(value)) {
      text.append(before).append(Math.round(value));
    } else {
      number(before, value);
    }
  }

  private void number(String before, double value) {
    text.append(before);
    if (Double.isFinite(value)) {
      text.append(NumberOutput.toString(value, true));
    } else {
      text.append('"').append(value).append('"');
    }
  }

  private void time(String before, Instant at) {
    text.append(before).append('"');
    if (at.getNano() != 0) {
      text.append(at).append('"');
      return;
    }
    if (Math.floorDiv(at.getEpochSecond(), SECONDS_A_DAY) != day) {
      day = Math.floorDiv(at.getEpochSecond(), SECONDS_A_DAY);
      date = LocalDate.ofEpochDay(day).toString();
    }
    int second = Math.floorMod(at.getEpochSecond(), SECONDS_A_DAY);
    text.append(date);
    twoDigits('T', second / 3600);
    twoDigits(':', second / 60 % 60);
    twoDigits(':', second % 60);
    text.append("Z\"");
  }

  private void twoDigits(char before, int value) {
    text.append(before).append((char) ('0' + value / 10)).append((char) ('0' + value % 10));
  }

  /** Spares Jackson encoding it a character at a time. */
  private static final class AsciiText extends SerializedString {
    private static final long serialVersionUID = 1;

    AsciiText(String text) {
      super(text);
      _unquotedUTF8Ref = text.getBytes(StandardCharsets.ISO_8859_1);
    }
  }
}
