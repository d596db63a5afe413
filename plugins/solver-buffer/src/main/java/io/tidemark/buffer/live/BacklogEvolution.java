package io.tidemark.buffer.live;

import io.tidemark.api.model.Bmap;
import io.tidemark.api.model.Matrix;
import io.tidemark.api.model.Projection;
import io.tidemark.numerics.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/** Carries the joint law of the phase and the backlog forward in time. */
final class BacklogEvolution {
  /** The mean number of phase changes in one step, in the phase that changes most often. */
  private static final double CHANGES_PER_STEP = 0.4;

  /** Past this many steps they may be twice as long, which overstates the spread by a fifth. */
  private static final int FINE_STEPS = 12;

  private static final int MAX_STEPS = 200;

  /** The counts show a backlog that lasts longer than about this many seconds. */
  private static final double UNSEEN = 60;

  private final double serviceRate;
  private BacklogMixture[] backlogs;
  private BacklogMixture[] spare;
  private BufferOccupancy occupancy;

  /** Windows mostly share their generator and their length. */
  private final Map<Switching, DMatrixRMaj> transitions = new HashMap<>();

  private record Switching(Matrix generator, double seconds) {}

  /** Starts from the backlog that the counts show, or else from the bursts too short to show. */
  BacklogEvolution(Projection arrivals, double serviceRate, double known) {
    this.serviceRate = serviceRate;
    Bmap bmap = arrivals.windows().get(0).bmap();
    backlogs =
        Stream.generate(BacklogMixture::new).limit(bmap.phases()).toArray(BacklogMixture[]::new);
    spare =
        Stream.generate(BacklogMixture::new).limit(bmap.phases()).toArray(BacklogMixture[]::new);
    List<TransientBacklog> passages = new ArrayList<>();
    for (int phase = 0; phase < bmap.phases(); phase++) {
      double dispersion = 1 + 2 * inflow(bmap, phase).ahead();
      double highestLoad = Math.max(0.5, 1 - Math.sqrt(dispersion / (UNSEEN * serviceRate)));
      double mass = arrivals.phases().get(phase);
      TransientBacklog settled =
          new TransientBacklog(mass, new PhaseInflow(bmap, phase, serviceRate, highestLoad));
      passages.add(settled);
      settled.addTo(backlogs[phase]);
      if (backlogs[phase].moment() < mass * known) {
        backlogs[phase].clear();
        backlogs[phase].add(mass, known, 0);
      }
    }
    occupancy = new BufferOccupancy(passages, known, work(), MeasuredBacklog.NONE);
  }

  /** Where the last {@link #advance} that was observed ended. */
  BufferOccupancy occupancy() {
    return occupancy;
  }

  /** Lets time pass. Arrivals and phase changes take turns, with half a turn at each end. */
  void advance(Bmap bmap, double seconds, boolean observed) {
    List<PhaseInflow> inflows =
        IntStream.range(0, bmap.phases()).mapToObj(phase -> inflow(bmap, phase)).toList();
    Matrix generator = bmap.generator();
    int steps = steps(generator, inflows, seconds);
    double turn = seconds / Math.max(1, steps);
    for (int step = 0; step < steps; step++) {
      move(inflows, step == 0 ? turn / 2 : turn);
      changePhases(new Switching(generator, turn));
    }
    List<TransientBacklog> passages = move(inflows, steps == 0 ? seconds : turn / 2);
    if (observed) {
      occupancy = new BufferOccupancy(passages, 0, work(), MeasuredBacklog.NONE);
    }
  }

  /** One step will do where no changing phase holds on to a backlog for as long as a short one. */
  private int steps(Matrix generator, List<PhaseInflow> inflows, double seconds) {
    double fastest = 0;
    for (int phase = 0; phase < inflows.size(); phase++) {
      fastest = Math.max(fastest, -generator.get(phase, phase));
    }
    double fine = fastest * seconds / CHANGES_PER_STEP;
    int steps =
        (int) Math.ceil(Math.max(Math.min(FINE_STEPS, fine), Math.min(MAX_STEPS, fine / 2)));
    for (int phase = 0; phase < inflows.size() && steps > 1; phase++) {
      PhaseInflow inflow = inflows.get(phase);
      boolean draining = backlogs[phase].moment() > -1e-3 * inflow.drift() * seconds;
      if (generator.get(phase, phase) < 0 && (draining || !inflow.settlesWithin(seconds / steps))) {
        return steps;
      }
    }
    return Math.min(1, steps);
  }

  private List<TransientBacklog> move(List<PhaseInflow> inflows, double seconds) {
    List<TransientBacklog> passages = new ArrayList<>();
    for (int phase = 0; phase < backlogs.length; phase++) {
      TransientBacklog passage = new TransientBacklog(backlogs[phase], inflows.get(phase), seconds);
      backlogs[phase].clear();
      passage.addTo(backlogs[phase]);
      passages.add(passage);
    }
    return passages;
  }

  private void changePhases(Switching switching) {
    DMatrixRMaj chances =
        transitions.computeIfAbsent(
            switching, key -> Matrices.transitions(key.generator, key.seconds));
    for (int to = 0; to < backlogs.length; to++) {
      spare[to].clear();
      for (int from = 0; from < backlogs.length; from++) {
        spare[to].addShare(backlogs[from], chances.get(from, to));
      }
    }
    BacklogMixture[] changed = spare;
    spare = backlogs;
    backlogs = changed;
  }

  private PhaseInflow inflow(Bmap bmap, int phase) {
    return new PhaseInflow(bmap, phase, serviceRate, Double.POSITIVE_INFINITY);
  }

  private double work() {
    return Arrays.stream(backlogs).mapToDouble(BacklogMixture::moment).sum();
  }
}
