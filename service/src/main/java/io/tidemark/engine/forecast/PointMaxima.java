package io.tidemark.engine.forecast;

import java.util.Arrays;
import java.util.List;

/** The highest figures of the points that were added. */
final class PointMaxima {
  private final double[] onTime;
  private final double[] onArrival;
  private double timeOutage;
  private double arrivalOutage;
  private double minCapacity = Double.MAX_VALUE;
  private double maxCapacity;

  PointMaxima(int epsilons) {
    onTime = new double[epsilons];
    onArrival = new double[epsilons];
  }

  void add(ForecastPoint point) {
    for (int epsilon = 0; epsilon < onTime.length; epsilon++) {
      ForecastPoint.Required required = point.required().get(epsilon);
      onTime[epsilon] = Math.max(onTime[epsilon], required.time());
      onArrival[epsilon] = Math.max(onArrival[epsilon], required.arrival());
    }
    ForecastPoint.Outage outage = point.outage().orElse(null);
    if (outage == null) {
      maxCapacity = Double.MAX_VALUE;
    } else {
      timeOutage = Math.max(timeOutage, outage.time());
      arrivalOutage = Math.max(arrivalOutage, outage.arrival());
      minCapacity = Math.min(minCapacity, outage.capacity());
      maxCapacity = Math.max(maxCapacity, outage.capacity());
    }
  }

  double timeCapacity(int epsilon) {
    return onTime[epsilon];
  }

  /** For each ε, the capacity that is enough at every point and on both bases. */
  List<Double> recommended() {
    Double[] capacities = new Double[onTime.length];
    Arrays.setAll(capacities, epsilon -> Math.max(onTime[epsilon], onArrival[epsilon]));
    return List.of(capacities);
  }

  double timeOutage() {
    return timeOutage;
  }

  ForecastPoint.Outage outage(double capacity) {
    return new ForecastPoint.Outage(capacity, timeOutage, arrivalOutage);
  }

  /** Whether any point is judged against a capacity. */
  boolean isJudged() {
    return minCapacity < Double.MAX_VALUE;
  }

  /** The lowest capacity that a point is judged against. Where none is known, it is endless. */
  double minCapacity() {
    return minCapacity;
  }

  double maxCapacity() {
    return maxCapacity;
  }
}
