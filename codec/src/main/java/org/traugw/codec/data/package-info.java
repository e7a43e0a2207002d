/** The rate adaptation of circuit-switched data (TS 48.020), between traffic frames and a 64 kbit/s stream. */
@NullMarked
package org.traugw.codec.data;

import org.jspecify.annotations.NullMarked;
