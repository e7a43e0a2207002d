package org.traugw.gateway.wire.pcap;

import java.net.InetSocketAddress;

/**
 * A captured UDP datagram.
 *
 * @param micros its time, counted from the capture's earliest packet
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Datagram(long micros, InetSocketAddress from, InetSocketAddress to, byte[] payload) {}
