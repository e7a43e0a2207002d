package org.traugw.gateway.capture;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/**
 * A captured UDP datagram.
 *
 * @param micros its time, counted from the capture's first packet
 * @param payload big-endian, from index 0 to its limit
 */
public record Datagram(long micros, InetSocketAddress from, InetSocketAddress to, ByteBuffer payload) {}
