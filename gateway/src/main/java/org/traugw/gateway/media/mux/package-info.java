/** Many calls in one datagram: the ports that they share, and the RTP multiplexing of TS 48.103 5.5. */
@NullMarked
package org.traugw.gateway.media.mux;

import org.jspecify.annotations.NullMarked;
