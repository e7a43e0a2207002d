/** Tells the log when a tunnel, a signalling link or a sub-slot changes its state. */
@NullMarked
package org.traugw.gateway.runtime.statelog;

import org.jspecify.annotations.NullMarked;
