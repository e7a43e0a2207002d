/** A simulated BTS and MGW, for the demo, the lab, the load generator and the tests. */
@NullMarked
package org.traugw.gateway.tools.sim;

import org.jspecify.annotations.NullMarked;
