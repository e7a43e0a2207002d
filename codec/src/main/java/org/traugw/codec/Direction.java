package org.traugw.codec;

/** Which way a frame travels. */
public enum Direction {
    /** From the BTS's channel codec unit (CCU) to the TRAU. */
    UPLINK,
    /** From the TRAU to the CCU. */
    DOWNLINK
}
