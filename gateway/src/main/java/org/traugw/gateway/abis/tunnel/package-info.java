/** The tunnels that bring timeslots of an E1 line over UDP. Time here counts E1 frames, of 125 µs each. */
@NullMarked
package org.traugw.gateway.abis.tunnel;

import org.jspecify.annotations.NullMarked;
