package io.tidemark.finite.grid;

import io.tidemark.finite.model.WaitingRoom;
import java.util.Arrays;

/**
 * The numbers of sessions that a chain tells apart. Each node stands for those around it.
 *
 * @param spacing a whole number of sessions; with 1 the chain is the exact one
 * @param endsAtRoom whether the top node is where the room is full, and not just where the grid is
 *     cut off
 * @param line the numbers at the last nodes, if those lie further apart than the spacing
 */
@SuppressWarnings("ArrayRecordComponent") // a kernel's working data, which is never compared
record Grid(double lowest, double spacing, int nodes, boolean endsAtRoom, double[] line) {
  /**
   * From at most one number to at least another, with a border between two nodes just below the
   * servers or at the room's end.
   */
  static Grid covering(double low, double high, double spacing, double servers, WaitingRoom room) {
    double places = servers + room.room();
    boolean endsAtRoom = !room.isUnlimited() && places <= high;
    double offset = (spacing - 1) / 2;
    double top =
        endsAtRoom && !room.hasOrbit()
            ? places - offset
            : servers
                + offset
                + spacing
                    * Math.ceil((Math.min(high, endsAtRoom ? places : high) - servers) / spacing);
    int below = (int) Math.max(1, Math.ceil((top - low) / spacing));
    return new Grid(top - below * spacing, spacing, below + 1, endsAtRoom, new double[0]);
  }

  /**
   * This grid, continued up to a number by nodes that lie further apart in proportion to the line.
   * They keep the speed at which a line grows and drains, but blur its length.
   */
  Grid stretchedTo(double high, double servers) {
    double top = at(nodes - 1);
    double growth = Math.log1p(spacing / (top - servers));
    double[] more =
        new double[(int) Math.ceil(Math.log((high - servers) / (top - servers)) / growth)];
    Arrays.setAll(more, index -> servers + (top - servers) * Math.exp(growth * (index + 1)));
    return new Grid(lowest, spacing, nodes + more.length, false, more);
  }

  double at(int node) {
    int beyond = node - (nodes - line.length);
    return beyond < 0 || line.length == 0 ? lowest + node * spacing : line[beyond];
  }

  /** The spacing over the distance from a node to the next, which is 1 where they are even. */
  double densityAbove(int node) {
    return node + 1 < nodes - line.length || node + 1 == nodes
        ? 1
        : spacing / (at(node + 1) - at(node));
  }

  /** The share of a node's numbers that are this one or more. */
  double shareFrom(int node, double number) {
    return Math.max(0, Math.min(1, (at(node) + (spacing + 1) / 2 - number) / spacing));
  }
}
