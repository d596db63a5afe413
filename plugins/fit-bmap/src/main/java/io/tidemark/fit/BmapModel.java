package io.tidemark.fit;

import io.tidemark.api.fit.FitSettings;
import io.tidemark.api.fit.FitSettings.Cycle;
import io.tidemark.api.fit.History;
import io.tidemark.api.fit.Model;
import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.model.Projection;
import io.tidemark.api.model.Traffic;
import io.tidemark.api.model.Window;
import io.tidemark.fit.bursts.Bursts;
import io.tidemark.fit.drift.Drift;
import io.tidemark.fit.drift.LevelShiftDetector;
import io.tidemark.fit.holding.HoldingTable;
import io.tidemark.fit.math.BmapBuilder;
import io.tidemark.fit.profile.Profile;
import io.tidemark.fit.series.LocalClock;
import io.tidemark.fit.trend.Trend;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A stream's model: two accounts of how traffic strays from its profile, and their blend.
 *
 * @param cycle the longest that the profile follows
 * @param burstShare the probability given to {@code bursts}; {@code drift} has the rest
 */
record BmapModel(
    FitSettings settings,
    Cycle cycle,
    Profile profile,
    Trend trend,
    HoldingTable holding,
    Bursts bursts,
    Drift drift,
    LevelShiftDetector shifts,
    double burstShare)
    implements Model {
  /** A Monday, so that a week's windows run from Monday to Sunday. */
  private static final LocalDateTime ORIGIN = LocalDateTime.of(2024, 1, 1, 0, 0);

  @Override
  public Projection project(History history, Instant now, Duration horizon) {
    return new Projector(this, history, now).project(horizon);
  }

  @Override
  public Projection project(History history, Instant now, List<Duration> leads) {
    return new Projector(this, history, now).project(leads);
  }

  @Override
  public HoldingLaw holdingAt(Instant arrival) {
    return holding.isUniform()
        ? holding.at(0, 0)
        : holdingAt(new LocalClock(settings), arrival.getEpochSecond());
  }

  HoldingLaw holdingAt(LocalClock clock, long time) {
    return holding.at(profile.kind(clock.type(clock.day(time))), clock.window(time));
  }

  @Override
  public double expectedArrivals(Instant from, Instant to) {
    return trend
        .applyTo(profile.on(new LocalClock(settings)))
        .between(from.getEpochSecond(), to.getEpochSecond());
  }

  @Override
  public Traffic traffic() {
    LocalClock clock = new LocalClock(settings);
    if (cycle == Cycle.NONE) {
      return new Traffic(List.of(window(clock, 0)), Double.POSITIVE_INFINITY);
    }
    int days = cycle == Cycle.WEEK ? LocalClock.WEEKDAYS : 1;
    return new Traffic(
        IntStream.range(0, days * clock.windows()).mapToObj(index -> window(clock, index)).toList(),
        days * LocalClock.DAY);
  }

  @Override
  public LocalDateTime origin() {
    return ORIGIN;
  }

  @Override
  public byte[] save() {
    return ModelFormat.write(this);
  }

  private Window window(LocalClock clock, int index) {
    int weekday = index / clock.windows();
    int window = index % clock.windows();
    int cells = clock.cells() / clock.windows();
    BmapBuilder bmap = new BmapBuilder(bursts.phases());
    bursts.addTo(
        bmap,
        bursts.regime(weekday, window),
        bursts.profile().meanRate(weekday, window * cells, cells));
    return new Window(
        (double) index * clock.windowSeconds(),
        bmap.build(),
        holding.at(profile.kind(weekday), window));
  }
}
