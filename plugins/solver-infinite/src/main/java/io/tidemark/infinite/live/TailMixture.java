package io.tidemark.infinite.live;

import io.tidemark.api.solve.Basis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** Gathers the weighted tails of a mixture's parts, on one basis. */
final class TailMixture {
  /** A nearly normal part's tail has mostly fallen this many standard deviations from its mean. */
  private static final double EDGE = 3;

  private final Basis basis;
  private final CornishFisher[] expansions;
  private final double[] weights;
  private int expanded;
  private final List<Inverted> inverted = new ArrayList<>();

  private record Inverted(double weight, ComponentTails tails) {}

  TailMixture(Basis basis, int maxParts) {
    this.basis = basis;
    expansions = new CornishFisher[maxParts];
    weights = new double[maxParts];
  }

  void add(double weight, CornishFisher tail) {
    expansions[expanded] = tail;
    weights[expanded++] = weight;
  }

  void add(double weight, ComponentTails tails) {
    inverted.add(new Inverted(weight, tails));
  }

  /**
   * The mixture's tail.
   *
   * @param total of the weights
   * @param max the greatest possible N
   */
  Tail tail(double total, double max) {
    double[] shares = new double[expanded];
    for (int part = 0; part < expanded; part++) {
      shares[part] = weights[part] / total;
    }
    ExpandedTail others = new ExpandedTail(Arrays.copyOf(expansions, expanded), shares, max);
    if (inverted.isEmpty()) {
      return others;
    }
    // A series is large and refines itself on demand, so it is sampled and then dropped.
    Inverted[] series = inverted.toArray(new Inverted[0]);
    return TailCurve.of(
        level -> {
          double sum = 0;
          for (Inverted each : series) {
            sum += each.weight() * each.tails().at((double) level, basis);
          }
          return sum / total + others.above(level);
        },
        landmarks(),
        max);
  }

  private double[] landmarks() {
    DoubleStream.Builder levels = DoubleStream.builder();
    inverted.forEach(each -> each.tails().landmarks(levels));
    for (int part = 0; part < expanded; part++) {
      CornishFisher tail = expansions[part];
      levels
          .add(Math.max(-1, tail.lowest()))
          .add(tail.mean())
          .add(tail.mean() + EDGE * Math.sqrt(tail.variance()))
          .add(tail.highest() + 1);
    }
    return levels.build().toArray();
  }
}
