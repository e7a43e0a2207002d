/** Simulated mobiles (TS 24.008, 44.018), and what they need of a cell. They live on their cell's thread. */
@NullMarked
package org.traugw.gateway.tools.sim.mobile;

import org.jspecify.annotations.NullMarked;
