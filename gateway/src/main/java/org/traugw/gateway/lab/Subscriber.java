package org.traugw.gateway.lab;

/** An entry in the HLR. */
record Subscriber(String imsi, String number) {}
