/**
 * The BTS's side: the tunnels that bring a line's timeslots, and the signalling on them. It ends at
 * {@link org.traugw.gateway.abis.tunnel.TimeslotPort}, and knows nothing of TRAU frames or calls.
 *
 * <p>It runs on its line's loop. Only a port that several lines share is read elsewhere, and hands each line its own.
 */
@NullMarked
package org.traugw.gateway.abis;

import org.jspecify.annotations.NullMarked;
