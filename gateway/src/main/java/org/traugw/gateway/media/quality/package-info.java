/** What a listener has heard of a call: the frames that were concealed, and the MOS that is estimated from them. */
@NullMarked
package org.traugw.gateway.media.quality;

import org.jspecify.annotations.NullMarked;
