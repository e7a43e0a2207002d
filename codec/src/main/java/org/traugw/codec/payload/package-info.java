/** RTP payload formats. */
@NullMarked
package org.traugw.codec.payload;

import org.jspecify.annotations.NullMarked;
