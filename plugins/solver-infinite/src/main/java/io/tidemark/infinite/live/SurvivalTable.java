package io.tidemark.infinite.live;

import io.tidemark.api.model.HoldingLaw;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A holding law, tabulated for speed. It interpolates the mean beyond an age by cubics, which is
 * exact where the survival is linear or constant between known ages, and else good to seven digits.
 */
final class SurvivalTable {
  private static final int MAX_CACHED = 512;
  private static final Map<HoldingLaw, SurvivalTable> CACHE = new ConcurrentHashMap<>();
  private static final double TOLERANCE = 1e-7;
  private static final double REMOTE_SHARE = 2e-3;

  /** Thirty thousand years: nothing older is told apart. */
  private static final double MAX_AGE = 1e12;

  /** Ages from a second to some days fall in buckets, sixteen to each doubling. */
  private static final int BUCKETS = 320;

  private static final int MAX_UNGUIDED = 128;

  /** An age stands twice where the survival jumps. */
  private final double[] ages;

  private final double[] shares;
  private final double[] beyond;

  /** The last knot before each bucket of ages, which shortens the search. */
  private final int[] guide;

  private final double remoteAge;

  private SurvivalTable(double[] ages, double[] shares, double[] beyond) {
    this.ages = ages;
    this.shares = shares;
    this.beyond = beyond;
    guide = new int[ages.length > MAX_UNGUIDED ? BUCKETS + 1 : 2];
    for (int knot = 0; knot < ages.length; knot++) {
      guide[bucketOf(ages[knot]) + 1] = knot;
    }
    for (int bucket = 1; bucket < guide.length; bucket++) {
      guide[bucket] = Math.max(guide[bucket], guide[bucket - 1]);
    }
    remoteAge = ageAt(REMOTE_SHARE);
  }

  static SurvivalTable of(HoldingLaw law) {
    if (law instanceof HoldingLaw.SurvivalCurve curve) {
      // Learnt laws are too many to keep, and cheap to convert.
      return polyline(unboxed(curve.ages()), unboxed(curve.shares()));
    }
    if (law instanceof HoldingLaw.Deterministic fixed) {
      return steps(List.of(fixed.value()));
    }
    if (CACHE.size() > MAX_CACHED) {
      CACHE.clear();
    }
    return CACHE.computeIfAbsent(
        law, key -> key instanceof HoldingLaw.Empirical list ? steps(list.values()) : smooth(key));
  }

  /** The age that no session outlasts. */
  double end() {
    return ages[ages.length - 1];
  }

  /** An age that few sessions reach. */
  double remoteAge() {
    return remoteAge;
  }

  /** The share that outlasts this age. */
  double survival(double age) {
    int knot = knotAt(age);
    if (knot == ages.length - 1) {
      return 0;
    }
    double part = (age - ages[knot]) / (ages[knot + 1] - ages[knot]);
    double line = shares[knot] + part * (shares[knot + 1] - shares[knot]);
    return Math.max(0, line + 6 * part * (1 - part) * bulge(knot));
  }

  double meanBeyond(double age) {
    int knot = knotAt(age);
    if (knot == ages.length - 1) {
      return beyond[knot];
    }
    double left = ages[knot + 1] - age;
    double part = left / (ages[knot + 1] - ages[knot]);
    double line = shares[knot + 1] + part / 2 * (shares[knot] - shares[knot + 1]);
    return beyond[knot + 1] + left * (line + part * (3 - 2 * part) * bulge(knot));
  }

  /** The mean of the survival between two ages. */
  double meanSurvival(double youngest, double oldest) {
    return meanSurvival(youngest, oldest, meanBeyond(youngest) - meanBeyond(oldest));
  }

  /** The same, given the area under the survival between them. */
  double meanSurvival(double youngest, double oldest, double area) {
    double mean =
        oldest - youngest <= 1e-6 * oldest ? survival(youngest) : area / (oldest - youngest);
    return mean < 0 ? 0 : mean > 1 ? 1 : mean;
  }

  /** Roughly the age at which the survival falls to this share. */
  double ageAt(double share) {
    int low = 0;
    int high = ages.length - 1;
    if (shares[low] <= share || shares[high] >= share) {
      return shares[low] <= share ? 0 : end();
    }
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (shares[middle] > share) {
        low = middle;
      } else {
        high = middle;
      }
    }
    double part = (shares[low] - share) / (shares[low] - shares[high]);
    return ages[low] + part * (ages[high] - ages[low]);
  }

  /** By how much the mean survival after a knot exceeds that of a straight line. */
  private double bulge(int knot) {
    return (beyond[knot] - beyond[knot + 1]) / (ages[knot + 1] - ages[knot])
        - (shares[knot] + shares[knot + 1]) / 2;
  }

  private int bucketOf(double age) {
    long bucket = (Double.doubleToRawLongBits(age) - Double.doubleToRawLongBits(1)) >> 48;
    return age < 1 ? 0 : Math.min(guide.length - 2, (int) bucket);
  }

  private int knotAt(double age) {
    int bucket = bucketOf(age);
    int low = guide[bucket];
    for (int size = guide[bucket + 1] - low + 1; size > 1; size -= size >> 1) {
      low = ages[low + (size >> 1)] <= age ? low + (size >> 1) : low;
    }
    return low;
  }

  private static double[] unboxed(List<Double> values) {
    double[] array = new double[values.size()];
    for (int index = 0; index < array.length; index++) {
      array[index] = values.get(index);
    }
    return array;
  }

  private static SurvivalTable polyline(double[] ages, double[] shares) {
    double[] beyond = new double[ages.length];
    for (int knot = ages.length - 2; knot >= 0; knot--) {
      double height = (shares[knot] + shares[knot + 1]) / 2;
      beyond[knot] = beyond[knot + 1] + (ages[knot + 1] - ages[knot]) * height;
    }
    return new SurvivalTable(ages, shares, beyond);
  }

  private static SurvivalTable steps(List<Double> ascending) {
    int count = ascending.size();
    double[] ages = new double[2 * count + 1];
    double[] shares = new double[2 * count + 1];
    for (int knot = 0; knot < ages.length; knot++) {
      int ended = knot / 2;
      ages[knot] = knot == 0 ? 0 : ascending.get((knot - 1) / 2);
      shares[knot] = (double) (count - ended) / count;
    }
    return polyline(ages, shares);
  }

  private static SurvivalTable smooth(HoldingLaw law) {
    Knot last = Knot.of(law, 0);
    double mean = last.beyond();
    List<Knot> knots = new ArrayList<>(List.of(last));
    for (double age = mean / 4; last.beyond() > 1e-13 * mean && last.age() < MAX_AGE; age *= 2) {
      Knot next = Knot.of(law, age);
      refine(law, last, next, knots);
      last = next;
    }
    return new SurvivalTable(
        knots.stream().mapToDouble(Knot::age).toArray(),
        knots.stream().mapToDouble(Knot::share).toArray(),
        knots.stream().mapToDouble(Knot::beyond).toArray());
  }

  private static void refine(HoldingLaw law, Knot from, Knot to, List<Knot> knots) {
    double width = to.age() - from.age();
    Knot middle = Knot.of(law, from.age() + width / 2);
    double area = from.beyond() - to.beyond();
    double cubic = (from.beyond() + to.beyond()) / 2 - width * (from.share() - to.share()) / 8;
    double simpson = width * (from.share() + 4 * middle.share() + to.share()) / 6;
    double error = Math.abs(cubic - middle.beyond()) + Math.abs(simpson - area);
    double mean = knots.get(0).beyond();
    if (error > TOLERANCE * (from.beyond() + 1e-6 * mean) && width > TOLERANCE * mean) {
      refine(law, from, middle, knots);
      refine(law, middle, to, knots);
    } else {
      knots.add(middle);
      knots.add(to);
    }
  }

  private record Knot(double age, double share, double beyond) {
    static Knot of(HoldingLaw law, double age) {
      return new Knot(age, law.survival(age), law.meanBeyond(age));
    }
  }
}
