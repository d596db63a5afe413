/**
 * The live form of the infinite-server solver. A phase that is nearly normal is told by its
 * cumulants. For the others it inverts the same generating function as the exact solver, with
 * coarser time steps and a bounded number of frequencies. So its cost does not grow with the load.
 */
@NullMarked
package io.tidemark.infinite.live;

import org.jspecify.annotations.NullMarked;
