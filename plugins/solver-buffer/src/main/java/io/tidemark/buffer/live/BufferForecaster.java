package io.tidemark.buffer.live;

import io.tidemark.api.BadInputException;
import io.tidemark.api.model.Cohort;
import io.tidemark.api.model.Window;
import io.tidemark.api.solve.Forecaster;
import io.tidemark.api.solve.Occupancy;
import io.tidemark.api.solve.Outlook;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Forecasts an infinite buffer that is served at a constant rate, so that capacity means its
 * places. It is an approximation whose cost doesn't depend on the volume of traffic. Overload is no
 * error: the backlog then grows with the lead.
 */
public final class BufferForecaster implements Forecaster {
  private static final Duration LOOK_BACK = Duration.ofDays(1);

  private final double serviceRate;

  /** Takes the packets that are served in a second. */
  public BufferForecaster(double serviceRate) {
    if (!(serviceRate >= 1e-6 && serviceRate <= 1e12)) {
      throw new BadInputException("must lie from 1e-6 to 1e12 a second, but is " + serviceRate);
    }
    this.serviceRate = serviceRate;
  }

  @Override
  public Optional<Duration> lookBack() {
    return Optional.of(LOOK_BACK);
  }

  @Override
  public List<Occupancy> forecast(Outlook outlook, List<Duration> leads) {
    List<Window> windows = outlook.arrivals().windows();
    double time = windows.get(0).start();
    double origin = time;
    List<Cohort> cohorts = sinceFirstRecord(outlook.cohorts());
    double backlog = backlog(cohorts, -origin);
    BacklogEvolution evolution = new BacklogEvolution(outlook.arrivals(), serviceRate, backlog);
    Optional<VarianceTimeCurve> recent = VarianceTimeCurve.of(cohorts, -origin);
    List<Occupancy> occupancies = new ArrayList<>();
    int window = 0;
    for (Duration lead : leads) {
      double until = (double) lead.toSeconds() + lead.toNanosPart() / 1e9;
      while (time < until) {
        double end =
            window + 1 < windows.size() ? windows.get(window + 1).start() : Double.MAX_VALUE;
        evolution.advance(windows.get(window).bmap(), Math.min(end, until) - time, end >= until);
        time = Math.min(end, until);
        window += time == end ? 1 : 0;
      }
      MeasuredBacklog measured =
          recent
              .map(traffic -> MeasuredBacklog.of(traffic, backlog, serviceRate, until - origin))
              .orElse(MeasuredBacklog.NONE);
      occupancies.add(evolution.occupancy().atLeast(measured));
    }
    return occupancies;
  }

  /**
   * By ascending age. Before its first record a buffer is taken to be empty, or a guess at the
   * traffic then could leave a day's backlog.
   */
  private static List<Cohort> sinceFirstRecord(List<Cohort> cohorts) {
    double first =
        cohorts.stream()
            .filter(cohort -> cohort.kind() != Cohort.Kind.EXPECTED)
            .mapToDouble(Cohort::oldest)
            .max()
            .orElse(0);
    return cohorts.stream()
        .filter(cohort -> cohort.oldest() <= first)
        .sorted(Comparator.comparingDouble(Cohort::oldest))
        .toList();
  }

  /** Reich's formula (5.12) at this age, with each cohort's arrivals spread evenly. */
  private double backlog(List<Cohort> cohorts, double age) {
    double arrived = 0;
    double backlog = 0;
    for (Cohort cohort : cohorts) {
      arrived += cohort.sessions();
      backlog = Math.max(backlog, arrived - serviceRate * Math.max(0, cohort.oldest() - age));
    }
    return backlog;
  }
}
