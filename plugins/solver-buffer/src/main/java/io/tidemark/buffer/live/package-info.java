/**
 * The live forecast of a buffer that is served at a constant rate. It starts from the backlog that
 * the counts show, and carries it forward by a diffusion approximation. Near leads also allow for
 * the bursts that the last hour showed.
 */
@NullMarked
package io.tidemark.buffer.live;

import org.jspecify.annotations.NullMarked;
