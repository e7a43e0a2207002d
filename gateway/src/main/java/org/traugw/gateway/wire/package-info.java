/** Packet and frame formats, with no socket, clock or counter. */
@NullMarked
package org.traugw.gateway.wire;

import org.jspecify.annotations.NullMarked;
