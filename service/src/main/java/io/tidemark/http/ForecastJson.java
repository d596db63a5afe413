package io.tidemark.http;

import com.fasterxml.jackson.databind.util.RawValue;
import io.tidemark.engine.StreamSnapshot;
import io.tidemark.engine.explain.Breakdown;
import io.tidemark.engine.explain.Explanation;
import io.tidemark.engine.explain.UnusualSpan;
import io.tidemark.engine.forecast.Forecast;
import io.tidemark.engine.forecast.ForecastPoint;
import io.tidemark.engine.forecast.ForecastQueries;
import io.tidemark.engine.settings.DurationText;
import io.tidemark.engine.settings.Event;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.time.Times;
import io.tidemark.web.Amount;
import io.tidemark.web.Json;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A stream's forecast, as the forecast route and the forecast topic both give it. */
public final class ForecastJson {
  private ForecastJson() {}

  record Document(
      String stream,
      String kind,
      String unit,
      boolean ready,
      @Nullable String reason,
      List<String> warnings,
      String zone,
      String solver,
      List<Double> epsilon,
      @Nullable Instant issued,
      @Nullable Instant lastObservation,
      @Nullable Double active,
      @Nullable Amount provisioned,
      @Nullable Amount maxCapacity,
      @Nullable Amount sessionsPerUnit,
      @Nullable Long targetUnits,
      @Nullable Amount whatIf,
      @Nullable GroupJson group,
      List<Shortfall> shortfall,
      List<Horizon> horizons,
      List<Event> events,
      @Nullable List<UnusualSpan> unusual,
      RawValue curve) {}

  record Shortfall(double epsilon, @Nullable Instant at) {}

  record Horizon(
      String horizon,
      Instant at,
      List<Capacity> recommended,
      @Nullable Bases peakOutage,
      @Nullable Double overrunProbability,
      @Nullable Instant overrunAt,
      List<Capacity> peakCapacity) {}

  /** The field is called sessions in every unit. */
  record Capacity(
      double epsilon, Amount sessions, @Nullable Long units, @Nullable Reasons explanation) {}

  record Reasons(Instant at, Breakdown parts, Breakdown.@Nullable Change change) {}

  record Bases(double time, @Nullable Double arrival) {}

  public static byte[] bytes(StreamSnapshot stream) {
    return Json.bytes(document(stream, stream.forecast(), null, Optional.empty()));
  }

  /**
   * The forecast as it would be with a capacity, or with the reasons for its recommendations, or
   * both. The solver runs on the caller's thread.
   */
  static Document computed(StreamSnapshot stream, Optional<Double> capacity, boolean explain) {
    return document(
        stream,
        capacity.isEmpty()
            ? stream.forecast()
            : stream.queries().map(queries -> queries.whatIf(capacity.get())),
        capacity.map(Amount::of).orElse(null),
        stream.queries().filter(unused -> explain));
  }

  private static Document document(
      StreamSnapshot stream,
      Optional<Forecast> forecast,
      @Nullable Amount whatIf,
      Optional<ForecastQueries> explainer) {
    StreamSettings settings = stream.settings();
    boolean ready = stream.readiness().ready();
    return new Document(
        stream.stream(),
        kind(stream),
        stream.unit().word(),
        ready,
        ready ? null : stream.readiness().reason(),
        stream.warnings(),
        settings.zone().normalized().equals(ZoneOffset.UTC) ? "UTC" : settings.zone().getId(),
        settings.solver(),
        settings.epsilons(),
        forecast.map(Forecast::issued).orElse(null),
        stream.lastObservation().orElse(null),
        orNull(stream.active()),
        Amount.orNull(stream.provisioned()),
        Amount.orNull(settings.maxCapacity()),
        Amount.orNull(settings.sessionsPerUnit()),
        orNull(stream.targetUnits()),
        whatIf,
        stream.group().map(group -> GroupJson.of(group, settings)).orElse(null),
        each(forecast, Forecast::shortfalls, ForecastJson::shortfall),
        each(
            forecast,
            Forecast::horizons,
            horizon ->
                horizon(
                    horizon, forecast.orElseThrow().overrun(horizon.lead()), stream, explainer)),
        forecast.map(known -> events(settings, known.issued().toEpochMilli())).orElse(List.of()),
        explainer.map(ForecastQueries::unusualSpans).orElse(null),
        CurveJson.of(
            forecast.map(Forecast::curve).orElse(List.of()),
            !stream.level(),
            time -> stream.queries().orElseThrow().provisionedAt(time)));
  }

  static String kind(StreamSnapshot stream) {
    if (stream.settings().group().isPresent()) {
      return "group";
    }
    return stream.level() ? "level" : "arrivals";
  }

  private static <T, R> List<R> each(
      Optional<Forecast> forecast, Function<Forecast, List<T>> part, Function<T, R> view) {
    return forecast.map(part).orElse(List.of()).stream().map(view).toList();
  }

  /** Those that a plot of the last day and the forecast can show. */
  private static List<Event> events(StreamSettings settings, long issued) {
    return settings.events().stream()
        .filter(
            event ->
                event.overlaps(issued - Times.DAY, issued + settings.longestHorizon().toMillis()))
        .toList();
  }

  private static Shortfall shortfall(Forecast.Shortfall shortfall) {
    return new Shortfall(
        shortfall.epsilon(), shortfall.first().map(ForecastPoint::at).orElse(null));
  }

  private static Horizon horizon(
      Forecast.Horizon horizon,
      Forecast.Overrun overrun,
      StreamSnapshot stream,
      Optional<ForecastQueries> explainer) {
    IntFunction<Optional<Explanation>> reasons =
        epsilon -> explainer.map(queries -> queries.explain(horizon.lead(), epsilon));
    return new Horizon(
        DurationText.format(horizon.lead()),
        horizon.point().at(),
        capacities(horizon.recommended(), stream.settings(), reasons),
        horizon
            .peakOutage()
            .map(peak -> new Bases(peak.time(), stream.level() ? null : peak.arrival()))
            .orElse(null),
        orNull(overrun.probability()),
        overrun.likelyTime().orElse(null),
        capacities(overrun.peakCapacities(), stream.settings(), epsilon -> Optional.empty()));
  }

  private static List<Capacity> capacities(
      List<Double> byEpsilon, StreamSettings settings, IntFunction<Optional<Explanation>> reasons) {
    List<Capacity> capacities = new ArrayList<>();
    for (double load : byEpsilon) {
      capacities.add(
          new Capacity(
              settings.epsilons().get(capacities.size()),
              Amount.of(load),
              orNull(settings.units(load)),
              reasons
                  .apply(capacities.size())
                  .map(why -> new Reasons(why.at(), why.parts(), why.change().orElse(null)))
                  .orElse(null)));
    }
    return capacities;
  }

  static @Nullable Long orNull(OptionalLong value) {
    return value.isPresent() ? value.getAsLong() : null;
  }

  static @Nullable Double orNull(OptionalDouble value) {
    return value.isPresent() ? value.getAsDouble() : null;
  }
}
