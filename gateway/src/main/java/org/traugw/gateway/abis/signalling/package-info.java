/**
 * The BTS's signalling: HDLC on a line's timeslots, and the way of its LAPD frames to {@code bsc-link} and back.
 * LAPD itself runs in osmo-bsc, and repeats whatever is dropped here. {@link RslListener} reads the RSL that passes.
 */
@NullMarked
package org.traugw.gateway.abis.signalling;

import org.jspecify.annotations.NullMarked;
