package io.tidemark.infinite.live;

import io.tidemark.api.model.HoldingLaw;
import io.tidemark.api.solve.Basis;
import io.tidemark.api.solve.Forecaster;
import io.tidemark.api.solve.Occupancy;
import io.tidemark.api.solve.Outlook;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Forecasts N as the survivors of the sessions seen, plus the new sessions of the projection. */
public final class InfiniteServerForecaster implements Forecaster {
  @Override
  public List<Occupancy> forecast(Outlook outlook, List<Duration> leads) {
    if (leads.isEmpty()) {
      return List.of();
    }
    IdentityHashMap<HoldingLaw, SurvivalTable> known = new IdentityHashMap<>(128);
    Function<HoldingLaw, SurvivalTable> tables =
        law -> known.computeIfAbsent(law, SurvivalTable::of);
    double longest = seconds(Collections.max(leads));
    Optional<SimpleProjection> plan = SimpleProjection.of(outlook.arrivals(), longest, tables);
    if (plan.isPresent()) {
      return quickly(plan.get(), new CohortSurvival(outlook.cohorts(), tables), leads);
    }
    ExactForecast exact = new ExactForecast(outlook, longest);
    return leads.stream().map(lead -> exact.at(seconds(lead))).toList();
  }

  private static List<Occupancy> quickly(
      SimpleProjection plan, CohortSurvival cohorts, List<Duration> leads) {
    LoadMixture present = new LoadMixture(plan, cohorts.survivors(0), 0);
    double arrivedBefore = plan.meanArrivals(0);
    List<Occupancy> forecast = new ArrayList<>(leads.size());
    for (Duration lead : leads) {
      double time = seconds(lead);
      LoadMixture mixture =
          time == 0 ? present : new LoadMixture(plan, cohorts.survivors(time), time);
      double arrivals = Math.max(0, plan.meanArrivals(time) - arrivedBefore);
      Tail onTime = mixture.tail(Basis.TIME);
      forecast.add(
          new LiveOccupancy(
              mixture.mean(),
              onTime,
              mixture.hasArrivals() ? mixture.tail(Basis.ARRIVAL) : onTime,
              arrivals,
              Math.max(0, present.mean() + arrivals - mixture.mean())));
    }
    return forecast;
  }

  @Override
  public boolean forecastsOfferedLoad() {
    return true;
  }

  private static double seconds(Duration lead) {
    return (double) lead.toNanos() / 1e9;
  }
}
