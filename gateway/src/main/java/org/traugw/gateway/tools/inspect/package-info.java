/** Finding and describing the TRAU frames in a recording. */
@NullMarked
package org.traugw.gateway.tools.inspect;

import org.jspecify.annotations.NullMarked;
