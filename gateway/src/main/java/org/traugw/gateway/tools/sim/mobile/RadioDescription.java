package org.traugw.gateway.tools.sim.mobile;

/**
 * Where a dedicated channel is on the air (TS 44.018 10.5.2.5).
 *
 * @param number the kind of channel and its timeslot, as in RSL's channel number
 * @param frequency the ARFCN, or with hopping the MAIO and the HSN
 */
public record RadioDescription(int number, boolean hopping, int frequency) {
    /** Reads the three octets at an offset. */
    public static RadioDescription read(byte[] octets, int at) {
        boolean hopping = (octets[at + 1] & 0x10) != 0;
        int high = octets[at + 1] & (hopping ? 0x0f : 0x03);
        return new RadioDescription(octets[at] & 0xff, hopping, high << 8 | (octets[at + 2] & 0xff));
    }
}
