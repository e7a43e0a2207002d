/** Keeps the media path from waiting for memory. */
@NullMarked
package org.traugw.gateway.cache;

import org.jspecify.annotations.NullMarked;
