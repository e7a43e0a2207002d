/** The procedures of GSM 08.60 clause 4, as state machines whose only clock is the 20 ms frame. */
@NullMarked
package org.traugw.codec.procedure;

import org.jspecify.annotations.NullMarked;
