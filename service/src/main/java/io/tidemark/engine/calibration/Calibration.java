package io.tidemark.engine.calibration;

import io.tidemark.api.solve.Occupancy;
import io.tidemark.engine.history.SlotHistory;
import io.tidemark.engine.load.Outcome;
import io.tidemark.engine.load.OutlookBuilder;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.state.StableHash;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Learns from a stream's own past forecasts, for each horizon, how far their margins should be
 * stretched and how much say simpler forecasts deserve. The model says what traffic is like; this
 * fixes what it gets wrong again and again.
 */
public final class Calibration {
  public static final String BLOCK = "calibration";

  /** Marks the present layout. The first release's began with a horizon, which is positive. */
  private static final int LAYOUT = -3;

  /** The errors of a model that hasn't seen every weekday say little about its successors. */
  private static final long WARM_UP = 7 * Times.DAY;

  private final StreamSettings settings;

  /** Tells whether a stored calibration describes the same forecasts. */
  private final long method;

  private final Map<Duration, HorizonCalibration> records = new LinkedHashMap<>();
  private final BacktestProgress progress = new BacktestProgress();
  private HourlyLoads loads = HourlyLoads.NONE;
  private CalibrationFactors factors;
  private long learntUntil;
  private boolean changed;

  public Calibration(StreamSettings settings) {
    this.settings = settings;
    method =
        StableHash.hash(settings.fitter() + " " + settings.solver() + " " + settings.holding());
    settings.horizons().forEach(horizon -> records.put(horizon, new HorizonCalibration(horizon)));
    factors = currentFactors();
  }

  public CalibrationFactors factors() {
    return factors;
  }

  /**
   * Notes the solver's own forecast for a mark.
   *
   * @param present the expected load at the time of the forecast
   */
  public void expect(Duration horizon, long mark, Occupancy raw, double present) {
    if (!progress.isRunning()) {
      note(horizon, mark, raw, present);
    }
  }

  /** Takes the loads that came, and gives up on the other marks before a time. */
  public void learn(List<Outcome> outcomes, long settledUntil, OutlookBuilder known) {
    progress.noteMark();
    learntUntil = Math.max(learntUntil, settledUntil);
    changed = true;
    if (!progress.isRunning()) {
      noteHistory(known.history());
      outcomes.forEach(
          outcome ->
              check(outcome, ArrivalBias.Arrivals.before(outcome.at().toEpochMilli(), known)));
      records.values().forEach(record -> record.awaited().forgetBefore(settledUntil));
    }
  }

  /** Takes the history that the next forecasts are made from. */
  void noteHistory(SlotHistory history) {
    long warmUp = Math.min(WARM_UP, settings.history().toMillis() / 2);
    float maturity = Math.min(1, (float) (history.now() - history.startTime()) / (float) warmUp);
    if (records.values().stream().anyMatch(record -> record.maturity() != maturity)) {
      records.values().forEach(record -> record.setMaturity(maturity));
      factors = currentFactors();
    }
  }

  BacktestProgress progress() {
    return progress;
  }

  void note(Duration horizon, long mark, Occupancy raw, double present) {
    SimpleForecasts simple = factors.simple(mark - horizon.toMillis(), present, mark, raw.mean());
    Objects.requireNonNull(records.get(horizon)).expect(mark, raw, simple);
    changed = true;
  }

  /** Learns from the load at a mark. */
  void check(Outcome outcome, ArrivalBias.Arrivals arrivals) {
    loads = loads.with(outcome.at().toEpochMilli(), outcome.load().mean());
    records.values().forEach(record -> record.check(outcome, arrivals));
    factors = currentFactors();
    changed = true;
  }

  void forget() {
    records.replaceAll((horizon, record) -> new HorizonCalibration(horizon));
    loads = HourlyLoads.NONE;
    factors = currentFactors();
    changed = true;
  }

  public void takeChanges(Map<String, byte[]> changes) {
    if (changed) {
      BlockWriter out = new BlockWriter();
      out.whole(LAYOUT);
      out.word(method);
      out.whole(learntUntil);
      out.word(pastEvents());
      progress.save(out);
      loads.save(out);
      records.forEach(
          (horizon, record) -> {
            out.whole(horizon.toSeconds());
            record.save(out);
          });
      changes.put(BLOCK, out.toBytes());
      changed = false;
    }
  }

  /**
   * Keeps what was saved for the horizons that are still in the settings, unless the fitter, the
   * solver or the holding law has changed. A {@link Backtest} learns it all again if anything is
   * missing, or if an event was marked afterwards.
   */
  public void restore(BlockReader in) {
    long first = in.hasMore() ? in.whole() : 0;
    if (first > 0) {
      restoreFirstLayout(first, in);
    } else if (first == LAYOUT && in.word() == method) {
      learntUntil = in.whole();
      boolean sameEvents = in.word() == pastEvents();
      progress.restore(in);
      loads = HourlyLoads.restore(in);
      int kept = 0;
      while (in.hasMore()) {
        Duration horizon = Duration.ofSeconds(in.whole());
        kept += records.containsKey(horizon) ? 1 : 0;
        records.getOrDefault(horizon, new HorizonCalibration(horizon)).restore(in);
      }
      if (kept < records.size() || !sameEvents) {
        progress.forget();
      }
    }
    factors = currentFactors();
  }

  private void restoreFirstLayout(long firstHorizon, BlockReader in) {
    for (long seconds = firstHorizon; seconds > 0; seconds = in.hasMore() ? in.whole() : 0) {
      Duration horizon = Duration.ofSeconds(seconds);
      records.getOrDefault(horizon, new HorizonCalibration(horizon)).restoreFirstLayout(in);
    }
    progress.assumeSeen(settings.history().toMillis());
  }

  /** A hash of the events that were left out of what has been learnt. */
  private long pastEvents() {
    long from = learntUntil - settings.history().toMillis();
    return StableHash.hash(
        settings.events().stream()
            .filter(event -> event.overlaps(from, learntUntil))
            .map(event -> event.from() + " " + event.to())
            .collect(Collectors.joining()));
  }

  private CalibrationFactors currentFactors() {
    NavigableMap<Duration, Blend> blends = new TreeMap<>();
    records.forEach((horizon, record) -> blends.put(horizon, record.blend()));
    return new CalibrationFactors(blends, loads, settings::inEvent);
  }
}
