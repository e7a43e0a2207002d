/** RTP and RTCP (RFC 3550), and the jitter buffer. */
@NullMarked
package org.traugw.gateway.media.rtp;

import org.jspecify.annotations.NullMarked;
