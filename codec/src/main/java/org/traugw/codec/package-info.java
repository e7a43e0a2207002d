/**
 * What every layer of the library speaks of: codecs, directions and the {@link org.traugw.codec.TrafficFrame}.
 *
 * <p>Throughout, bits are packed into longs with the first bit on the wire in the top bit of the first long. No class
 * is thread-safe, and none allocates for a frame.
 */
@NullMarked
package org.traugw.codec;

import org.jspecify.annotations.NullMarked;
