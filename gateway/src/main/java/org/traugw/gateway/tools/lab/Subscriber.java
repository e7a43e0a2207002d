package org.traugw.gateway.tools.lab;

/** An entry in the HLR. */
record Subscriber(String imsi, String number) {}
