/** A simulated BTS and MGW, for the demo and the tests. */
@NullMarked
package org.traugw.gateway.tools.sim;

import org.jspecify.annotations.NullMarked;
