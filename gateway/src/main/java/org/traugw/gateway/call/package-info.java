/** The RTP leg that joins a traffic channel to an MGW. */
@NullMarked
package org.traugw.gateway.call;

import org.jspecify.annotations.NullMarked;
