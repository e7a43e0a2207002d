/**
 * One view of each packet format, which the service, the simulators and {@code inspect} all use. Nothing here has a
 * socket, a clock or a counter. A view is pointed at one datagram after another, and belongs to its owner's thread.
 */
@NullMarked
package org.traugw.gateway.wire;

import org.jspecify.annotations.NullMarked;
