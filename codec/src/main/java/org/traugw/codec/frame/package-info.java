/** TRAU frames: I.460 sub-slots, frame synchronisation, and the layouts of GSM 08.60 clause 3. */
@NullMarked
package org.traugw.codec.frame;

import org.jspecify.annotations.NullMarked;
