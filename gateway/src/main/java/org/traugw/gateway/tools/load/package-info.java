/** The load generator: many simulated calls through a gateway that runs elsewhere. */
@NullMarked
package org.traugw.gateway.tools.load;

import org.jspecify.annotations.NullMarked;
