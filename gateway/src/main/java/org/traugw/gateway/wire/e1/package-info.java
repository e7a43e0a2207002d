/** The E1's own framing (G.704, G.706), which SAToP leaves to its ends: timeslot 0, CRC-4, and the search for both. */
@NullMarked
package org.traugw.gateway.wire.e1;

import org.jspecify.annotations.NullMarked;
