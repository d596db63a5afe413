package io.tidemark.engine.overrun;

import io.tidemark.engine.load.LoadSample;
import io.tidemark.engine.load.Outcome;
import io.tidemark.engine.settings.StreamSettings;
import io.tidemark.engine.state.BlockReader;
import io.tidemark.engine.state.BlockWriter;
import io.tidemark.engine.state.StableHash;
import io.tidemark.engine.time.Times;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;

/**
 * Checks a stream's overrun forecasts against the peaks that came, and learns from them. Overruns
 * of the real capacity are too few for that, so each forecast is also tried at capacities taken
 * from its own curve.
 */
public final class OverrunRecord {
  public static final String BLOCK = "overruns";

  /** A block of another layout is learnt anew. */
  private static final int LAYOUT = 2;

  private final StreamSettings settings;
  private final Map<Duration, HorizonPeaks> horizons = new LinkedHashMap<>();
  private final LoadSampler sampler = new LoadSampler();
  private long latestTime = Times.NEVER;
  private double latestLoad;
  private boolean changed;

  public OverrunRecord(StreamSettings settings) {
    this.settings = settings;
    settings
        .overrunHorizons()
        .forEach(lead -> horizons.put(lead, new HorizonPeaks(settings, lead)));
  }

  /** What has been learnt so far. */
  public OverrunCalibration calibration() {
    Map<Duration, PeakCalibration> learnt = new HashMap<>();
    horizons.forEach((lead, peaks) -> learnt.put(lead, peaks.calibration()));
    return new OverrunCalibration(sampler.roughness(), learnt);
  }

  /** Whether a forecast that is issued at this time is checked for this horizon. */
  public boolean isChecked(Duration lead, long issued) {
    HorizonPeaks peaks = horizons.get(lead);
    return peaks != null && peaks.isChecked(issued);
  }

  /**
   * Notes a forecast of the load that the stream's records will show.
   *
   * @param learn whether the model is mature enough for its errors to be learnt from
   */
  public void expect(
      Duration lead,
      OverrunModel model,
      List<Double> peakCapacities,
      OptionalDouble capacity,
      OptionalDouble probability,
      boolean learn) {
    long until = model.issued() + lead.toMillis();
    double[] levels = new double[learn ? TailQuantiles.CHECKED : 0];
    // Floats take half the room, and are precise enough.
    Arrays.setAll(levels, index -> (float) model.path().checkedLevel(index, until));
    double[] chances =
        Arrays.stream(levels)
            .map(level -> (float) model.path().chance(unused -> level, until))
            .toArray();
    HorizonPeaks peaks = Objects.requireNonNull(horizons.get(lead));
    peaks.expect(
        new PendingPeak(
            model.issued(),
            levels,
            chances,
            (float) model.path().peakScale(until),
            peakCapacities.stream().mapToDouble(Double::doubleValue).toArray(),
            capacity.orElse(Double.NaN),
            (float) probability.orElse(Double.NaN)));
    if (latestTime == model.issued()) {
      peaks.observeInitial(latestLoad);
    }
    changed = true;
  }

  /**
   * Takes the load around a mark.
   *
   * @param reserve how far below a capacity the load overruns
   */
  public void observe(Outcome outcome, LoadDynamics dynamics, int reserve) {
    for (LoadSample sample : outcome.samples()) {
      latestTime = sample.time();
      latestLoad = sampler.next(sample, dynamics) + reserve;
      horizons.values().forEach(peaks -> peaks.observe(latestTime, latestLoad));
    }
    changed = true;
  }

  /** Judges the forecasts whose horizon ended before a time. */
  public void settle(long until, long step) {
    horizons.values().forEach(peaks -> peaks.settle(until, step));
    changed = true;
  }

  /** Saves memory until the next mark. */
  public void pack() {
    horizons.values().forEach(HorizonPeaks::pack);
  }

  public List<OverrunScore> scores() {
    return horizons.values().stream().map(HorizonPeaks::score).toList();
  }

  public void takeChanges(Map<String, byte[]> changes) {
    if (changed) {
      BlockWriter out = new BlockWriter();
      out.word(method());
      out.whole(latestTime);
      out.number(latestLoad);
      sampler.save(out);
      horizons.forEach(
          (lead, peaks) -> {
            out.whole(lead.toSeconds());
            peaks.save(out);
          });
      changes.put(BLOCK, out.toBytes());
      changed = false;
    }
  }

  /**
   * Keeps what was saved for the horizons that are still in the settings, unless it was learnt from
   * another kind of forecast.
   */
  public void restore(BlockReader in) {
    if (in.word() != method()) {
      return;
    }
    latestTime = in.whole();
    latestLoad = in.number();
    sampler.restore(in);
    while (in.hasMore()) {
      Duration lead = Duration.ofSeconds(in.whole());
      HorizonPeaks peaks = new HorizonPeaks(settings, lead);
      peaks.restore(in);
      horizons.replace(lead, peaks);
    }
  }

  private long method() {
    return StableHash.hash(
        List.of(LAYOUT, settings.fitter(), settings.solver(), settings.holding()).toString());
  }
}
