/** Conversion of recorded frames, with the code that converts live ones. */
@NullMarked
package org.traugw.gateway.convert;

import org.jspecify.annotations.NullMarked;
