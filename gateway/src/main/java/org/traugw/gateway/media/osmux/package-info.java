/** Osmux, Osmocom's way of sending the AMR of many calls in one datagram. The rest of a call sees it as RTP. */
@NullMarked
package org.traugw.gateway.media.osmux;

import org.jspecify.annotations.NullMarked;
