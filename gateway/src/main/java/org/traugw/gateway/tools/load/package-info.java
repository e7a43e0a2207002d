/**
 * The load generator: many simulated calls through a gateway that runs elsewhere. With the same calls, {@code FirstUse}
 * and {@code Rehearsal} warm the process up on a gateway of their own.
 */
@NullMarked
package org.traugw.gateway.tools.load;

import org.jspecify.annotations.NullMarked;
