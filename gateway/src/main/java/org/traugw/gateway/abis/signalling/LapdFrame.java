package org.traugw.gateway.abis.signalling;

/** A frame for the BTS, without flags and FCS, and when it reached the gateway. */
@SuppressWarnings("ArrayRecordComponent") // never compared
record LapdFrame(byte[] octets, long arrival) {}
