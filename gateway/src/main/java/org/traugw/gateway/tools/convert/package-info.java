/** Conversion of recorded frames, with the code that converts live ones. */
@NullMarked
package org.traugw.gateway.tools.convert;

import org.jspecify.annotations.NullMarked;
