/**
 * The traffic channel: a Netty pipeline for each sub-slot, whose handlers drive the state machines of the codec. It takes
 * a timeslot's octets on one side, and meets a call at {@link org.traugw.gateway.channel.Connection} on the other.
 *
 * <p>It runs on its line's loop, takes no lock and never blocks.
 */
@NullMarked
package org.traugw.gateway.channel;

import org.jspecify.annotations.NullMarked;
