/** The traffic channel: a Netty pipeline for each sub-slot, whose handlers drive the state machines of the codec. */
@NullMarked
package org.traugw.gateway.channel;

import org.jspecify.annotations.NullMarked;
