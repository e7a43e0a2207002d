/** A simulated BTS of osmo-bsc's type {@code nokia_site}. It lives on one thread, and clocks give milliseconds. */
@NullMarked
package org.traugw.gateway.tools.sim.nokia;

import org.jspecify.annotations.NullMarked;
