/** Bit handling and speech tables that the other packages share. Not exported, and free to change. */
@NullMarked
package org.traugw.codec.internal;

import org.jspecify.annotations.NullMarked;
