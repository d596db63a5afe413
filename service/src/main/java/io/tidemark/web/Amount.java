package io.tidemark.web;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A load or a capacity in JSON. A whole one is written without a point, as clients expect. */
public record Amount(double value) {
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static Amount of(double value) {
    return new Amount(value);
  }

  public static @Nullable Amount orNull(OptionalDouble value) {
    return value.isPresent() ? of(value.getAsDouble()) : null;
  }

  /** Whether it is written as a whole number. */
  public static boolean isWhole(double value) {
    return value == Math.rint(value) || value >= 1e7;
  }

  @JsonValue
  Number number() {
    if (isWhole(value)) {
      return Math.round(value);
    }
    return value;
  }
}
