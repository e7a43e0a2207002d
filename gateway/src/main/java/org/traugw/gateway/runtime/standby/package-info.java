/** A second process that waits, warm, to take over from the active one on the same host or another node. */
@NullMarked
package org.traugw.gateway.runtime.standby;

import org.jspecify.annotations.NullMarked;
