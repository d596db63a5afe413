package io.tidemark.fit;

import io.tidemark.api.BadInputException;
import io.tidemark.api.fit.FitSettings;
import io.tidemark.api.fit.FitSettings.Cycle;
import io.tidemark.api.fit.Fitter;
import io.tidemark.api.fit.History;
import io.tidemark.api.fit.History.Durations;
import io.tidemark.api.fit.Model;
import io.tidemark.fit.bursts.BurstsFit;
import io.tidemark.fit.drift.BaselineStatistics;
import io.tidemark.fit.drift.Drift;
import io.tidemark.fit.drift.DriftFit;
import io.tidemark.fit.drift.LevelShiftDetector;
import io.tidemark.fit.drift.RecentTraffic;
import io.tidemark.fit.holding.HoldingFit;
import io.tidemark.fit.holding.HoldingTable;
import io.tidemark.fit.profile.Profile;
import io.tidemark.fit.profile.ProfileFit;
import io.tidemark.fit.series.CountSeries;
import io.tidemark.fit.series.ExpectedArrivals;
import io.tidemark.fit.series.LocalClock;
import io.tidemark.fit.trend.Trend;
import io.tidemark.fit.trend.TrendFit;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * Fits a {@link BmapModel}, part by part.
 *
 * <p>Holidays are left out. A count far above anything seen on three separate occasions is cut
 * down, so that one incident isn't learnt as usual traffic.
 */
final class BmapFitter implements Fitter {
  /** With fewer finished sessions than this, a configured holding law is the better guess. */
  private static final int ENOUGH_DURATIONS = 30;

  private static final int MINUTE = 60;

  @Override
  public String name() {
    return "bmap";
  }

  @Override
  public String description() {
    return "Learns the daily and weekly shape, bursts, batch sizes and holding times";
  }

  @Override
  public Model fit(History history, FitSettings settings) {
    LocalClock clock = new LocalClock(settings);
    CountSeries slots = CountSeries.of(history, Long.MAX_VALUE);
    if (slots.size() == 0) {
      throw new BadInputException("no slot has a known number of arrivals");
    }
    slots.hideHolidays(clock);
    Trend trend = TrendFit.fit(slots, clock);
    double[] levels = trend.levels(slots);
    slots.trimSpikes(levels);
    Cycle cycle = cycle(slots, settings.period());
    ProfileFit profileFit = new ProfileFit(slots.dividedBy(levels), clock, cycle);
    Profile first = profileFit.profile();
    HoldingTable holding = holding(history, settings, clock, first, cycle);
    if (history.reportedAtEnd()) {
      slots.allowForUnreported(
          history.end().getEpochSecond(),
          holding.reach(),
          time -> holding.at(first.kind(clock.type(clock.day(time))), clock.window(time)));
      profileFit = new ProfileFit(slots.dividedBy(levels), clock, cycle);
    }
    Profile profile = profileFit.profile();
    ExpectedArrivals heldOut = trend.applyTo(profileFit.heldOut());
    BaselineStatistics baseline = BaselineStatistics.of(slots, heldOut, profile.meanRate());
    RecentTraffic traffic = new RecentTraffic(slots, clock, heldOut, baseline);
    Drift drift = DriftFit.fit(traffic, profileFit::isHeldOut);
    double likelyShare = ModelBlend.burstShare(traffic, settings.phases().isPresent());
    BurstsFit.Result found =
        BurstsFit.fit(
            slots.withExposureTimes(levels),
            clock,
            profile,
            cycle,
            settings.phases(),
            likelyShare > 0);
    // Longer sessions smooth out what happens within a minute, and more phases cost a solver time.
    boolean seconds =
        slots.step() < MINUTE && holding.meanHolding() < MINUTE && settings.phases().isEmpty();
    double burstShare = found.clearPhases() ? 1 : likelyShare;
    return new BmapModel(
        settings,
        cycle,
        profile,
        trend,
        holding,
        seconds ? found.bursts().resolving(slots, clock) : found.bursts(),
        drift,
        LevelShiftDetector.fit(traffic),
        burstShare);
  }

  @Override
  public Model restore(byte[] saved, FitSettings settings) {
    return ModelFormat.read(saved, settings);
  }

  /** The longest cycle that is allowed, and that the history has covered once. */
  private static Cycle cycle(CountSeries slots, Cycle allowed) {
    long span = slots.end() - slots.start();
    if (allowed == Cycle.NONE || span < LocalClock.DAY) {
      return Cycle.NONE;
    }
    // Before the week is out, the days that have been seen can already differ.
    return allowed == Cycle.WEEK && span >= 3 * LocalClock.DAY ? Cycle.WEEK : Cycle.DAY;
  }

  private static HoldingTable holding(
      History history, FitSettings settings, LocalClock clock, Profile profile, Cycle cycle) {
    List<Durations> durations =
        history.durations().stream().filter(group -> group.sessions() > 0).toList();
    long finished =
        durations.stream().filter(Durations::ended).mapToLong(Durations::sessions).sum();
    if (finished < (settings.holding() == null ? 1 : ENOUGH_DURATIONS)) {
      return HoldingTable.configured(settings);
    }
    return HoldingFit.fit(
        history.reportedAtEnd() ? settled(durations, history) : durations,
        clock,
        profile,
        cycle != Cycle.NONE);
  }

  /** Of the newest sessions only the short ones have been reported, so they are left out. */
  private static List<Durations> settled(List<Durations> durations, History history) {
    double longest = durations.stream().mapToDouble(Durations::seconds).max().orElseThrow();
    long third = Duration.between(history.start(), history.end()).toSeconds() / 3;
    Instant limit = history.end().minusSeconds(Math.min((long) longest, third));
    List<Durations> settled =
        durations.stream().filter(group -> group.began().isBefore(limit)).toList();
    return settled.stream().anyMatch(Durations::ended) ? settled : durations;
  }
}
