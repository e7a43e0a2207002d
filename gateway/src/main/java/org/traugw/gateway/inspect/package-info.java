/** Finding and describing the TRAU frames in a recording. */
@NullMarked
package org.traugw.gateway.inspect;

import org.jspecify.annotations.NullMarked;
