package io.tidemark.fit;

import io.tidemark.api.BadInputException;
import io.tidemark.api.fit.FitSettings;
import io.tidemark.api.fit.FitSettings.Cycle;
import io.tidemark.api.model.HoldingLaw.SurvivalCurve;
import io.tidemark.fit.bursts.BurstParameters;
import io.tidemark.fit.bursts.Bursts;
import io.tidemark.fit.bursts.FastSwitching;
import io.tidemark.fit.bursts.LoadGroups;
import io.tidemark.fit.drift.BaselineStatistics;
import io.tidemark.fit.drift.Drift;
import io.tidemark.fit.drift.LevelShiftDetector;
import io.tidemark.fit.holding.HoldingTable;
import io.tidemark.fit.profile.Profile;
import io.tidemark.fit.series.LocalClock;
import io.tidemark.fit.trend.Trend;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A model as bytes. It keeps the window and zone that it was fitted with, since they give its
 * tables their meaning. Holidays and a configured holding law come from the current settings.
 */
final class ModelFormat {
  /**
   * Version 2 adds the trend at the end, and 3 fast switching. A model is written in the lowest
   * that holds it.
   */
  private static final int VERSION = 3;

  private ModelFormat() {}

  static byte[] write(BmapModel model) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      Optional<FastSwitching> fast = model.bursts().fast();
      int version = fast.isPresent() ? VERSION : model.trend().isFlat() ? 1 : 2;
      out.writeByte(version);
      out.writeUTF(model.settings().zone().getId());
      out.writeLong(model.settings().window().toSeconds());
      out.writeUTF(model.cycle().name());
      model.profile().write(out);
      write(out, model.holding());
      write(out, model.bursts());
      write(out, model.drift());
      writeNumbers(out, model.shifts().thresholds());
      out.writeDouble(model.burstShare());
      if (version > 1) {
        write(out, model.trend());
      }
      if (fast.isPresent()) {
        out.writeDouble(fast.get().rate());
        out.writeDouble(fast.get().share());
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  static BmapModel read(byte[] saved, FitSettings current) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(saved))) {
      int version = in.readUnsignedByte();
      if (version < 1 || version > VERSION) {
        throw new BadInputException(
            "the stored model has format version "
                + version
                + ", and this release reads up to "
                + VERSION
                + "; use a newer release");
      }
      ZoneId zone = ZoneId.of(in.readUTF());
      FitSettings settings =
          new FitSettings(
              Duration.ofSeconds(in.readLong()),
              zone,
              current.holidays(),
              current.phases(),
              current.period(),
              current.holding());
      LocalClock clock = new LocalClock(settings);
      Cycle cycle = Cycle.valueOf(in.readUTF());
      Profile profile = Profile.read(in, clock.cells());
      HoldingTable holding = readHolding(in, settings);
      Bursts bursts = readBursts(in, clock, profile);
      Drift drift = readDrift(in);
      LevelShiftDetector shifts = new LevelShiftDetector(readNumbers(in));
      double burstShare = in.readDouble();
      Trend trend = version == 1 ? Trend.NONE : readTrend(in);
      if (version > 2) {
        bursts = bursts.with(new FastSwitching(in.readDouble(), in.readDouble()));
      }
      return new BmapModel(
          settings, cycle, profile, trend, holding, bursts, drift, shifts, burstShare);
    } catch (IOException failure) {
      throw new BadInputException("the stored model is cut short", failure);
    }
  }

  private static void write(DataOutput out, HoldingTable holding) throws IOException {
    List<List<SurvivalCurve>> learnt = holding.learnt();
    out.writeInt(learnt.size());
    if (!learnt.isEmpty()) {
      writeNumbers(
          out, learnt.get(0).get(0).ages().stream().mapToDouble(Double::doubleValue).toArray());
    }
    for (List<SurvivalCurve> ofKind : learnt) {
      out.writeInt(ofKind.size());
      for (SurvivalCurve curve : ofKind) {
        for (double share : curve.shares()) {
          out.writeFloat((float) share);
        }
      }
    }
  }

  private static HoldingTable readHolding(DataInput in, FitSettings settings) throws IOException {
    int kinds = in.readInt();
    if (kinds == 0) {
      return HoldingTable.configured(settings);
    }
    List<Double> ages = List.copyOf(Arrays.stream(readNumbers(in)).boxed().toList());
    return HoldingTable.learnt(
        readList(
            kinds,
            () ->
                readList(
                    in.readInt(),
                    () ->
                        new SurvivalCurve(
                            ages, readList(ages.size(), () -> (double) in.readFloat())))));
  }

  private static void write(DataOutput out, Bursts bursts) throws IOException {
    bursts.profile().write(out);
    bursts.groups().write(out);
    out.writeInt(bursts.regimes().size());
    for (BurstParameters regime : bursts.regimes()) {
      writeNumbers(out, regime.levels());
      writeNumbers(out, regime.dispersions());
      for (double[] row : regime.transitions()) {
        writeNumbers(out, row);
      }
    }
    out.writeLong(bursts.step());
  }

  private static Bursts readBursts(DataInput in, LocalClock clock, Profile usual)
      throws IOException {
    return new Bursts(
        Profile.read(in, clock.cells()).sharedWith(usual),
        LoadGroups.read(in, clock.windows()),
        readList(in.readInt(), () -> readRegime(in)),
        in.readLong());
  }

  private static BurstParameters readRegime(DataInput in) throws IOException {
    double[] levels = readNumbers(in);
    return new BurstParameters(
        levels,
        readNumbers(in),
        readList(levels.length, () -> readNumbers(in)).toArray(double[][]::new));
  }

  private static void write(DataOutput out, Drift drift) throws IOException {
    out.writeDouble(drift.baseline().dispersion());
    out.writeDouble(drift.baseline().lowestCommonLevel());
    out.writeDouble(drift.baseline().peakRate());
    out.writeDouble(drift.baseline().meanRate());
    out.writeInt(drift.leads().size());
    for (Drift.Lead lead : drift.leads()) {
      out.writeDouble(lead.seconds());
      writeNumbers(out, lead.level());
      writeNumbers(out, lead.spread());
      out.writeDouble(lead.tail());
    }
  }

  private static Drift readDrift(DataInput in) throws IOException {
    return new Drift(
        new BaselineStatistics(in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble()),
        readList(
            in.readInt(),
            () ->
                new Drift.Lead(
                    in.readDouble(), readNumbers(in), readNumbers(in), in.readDouble())));
  }

  private static void write(DataOutput out, Trend trend) throws IOException {
    out.writeLong(trend.origin());
    out.writeDouble(trend.growth());
    out.writeInt(trend.steps().size());
    for (Trend.Step step : trend.steps()) {
      out.writeLong(step.time());
      out.writeDouble(step.factor());
    }
  }

  private static Trend readTrend(DataInput in) throws IOException {
    return new Trend(
        in.readLong(),
        in.readDouble(),
        readList(in.readInt(), () -> new Trend.Step(in.readLong(), in.readDouble())));
  }

  private static void writeNumbers(DataOutput out, double[] numbers) throws IOException {
    out.writeInt(numbers.length);
    for (double number : numbers) {
      out.writeDouble(number);
    }
  }

  private static double[] readNumbers(DataInput in) throws IOException {
    return readList(in.readInt(), in::readDouble).stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  private static <T> List<T> readList(int size, Reader<T> reader) throws IOException {
    List<T> elements = new ArrayList<>();
    while (elements.size() < size) {
      elements.add(reader.read());
    }
    return List.copyOf(elements);
  }

  private interface Reader<T> {
    T read() throws IOException;
  }
}
