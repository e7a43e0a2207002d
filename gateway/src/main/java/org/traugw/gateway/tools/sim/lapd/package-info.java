/** The BTS's end of LAPD (Q.921, TS 48.056). Clocks give milliseconds. */
@NullMarked
package org.traugw.gateway.tools.sim.lapd;

import org.jspecify.annotations.NullMarked;
