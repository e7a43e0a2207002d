package org.traugw.codec.payload;

import java.util.List;
import org.traugw.codec.Codec;

/** The data PDUs of an {@link IuUp} entity whose SDUs are whole octets: PCM (TS 26.102 8.2.2) and RLP frames. */
public final class IuUpSdus {
    /** No SDU is longer. */
    public static final int MAX_OCTETS = 160;

    /** What {@link #unpack} returns for an SDU that is marked as bad, or fails its CRC. */
    public static final int DAMAGED = -2;

    // PCM in packets of 5 and 20 ms
    private static final int SHORT_PCM = 40;
    private static final int LONG_PCM = 160;

    /** TS 25.415 6.6.3.20. */
    private static final int MAX_SPARE_OCTETS = 4;

    private final IuUp entity;

    public IuUpSdus(IuUp entity) {
        this.entity = entity;
    }

    /** Tells whether an SDU of so many octets is one of PCM. */
    public static boolean isPcm(int octets) {
        return octets == SHORT_PCM || octets == LONG_PCM;
    }

    /** Returns how many samples end a PDU, if it is of type 0 with PCM and both its CRCs are right; or else 0. */
    public static int samplesIn(byte[] pdu) {
        int octets = pdu.length - IuUpPdu.head(IuUpPdu.WITH_CRC);
        boolean sound = isPcm(octets)
                && IuUpPdu.type(pdu, 0, pdu.length) == IuUpPdu.WITH_CRC
                && IuUpPdu.isPayloadIntact(pdu, 0, pdu.length);
        return sound ? octets : 0;
    }

    /** Returns the samples in a packet, or 0 unless what is agreed is PCM alone. Of two lengths, the first counts. */
    public int pcmOctets() {
        RfciTable table = entity.table();
        return table == null ? 0 : pcmOctets(table);
    }

    private static int pcmOctets(RfciTable table) {
        if (!table.hasOnly(bits -> bits % 8 == 0 && isPcm(bits / 8))) {
            return 0;
        } else if (table.firstSize() > 0) {
            return table.firstSize() / 8;
        }
        return has(table, SHORT_PCM) ? SHORT_PCM : has(table, LONG_PCM) ? LONG_PCM : 0;
    }

    private static boolean has(RfciTable table, int octets) {
        return table.rfci(8 * octets) != RfciTable.NONE;
    }

    /** Starts an initialisation for PCM in packets of 5 or 20 ms, unless either is agreed or one is under way. */
    public void initialisePcm(int millis) {
        if (!isPcm(8 * millis)) {
            throw new IllegalArgumentException("PCM on Nb has packets of 5 or 20 ms, not " + millis);
        }
        entity.initialise(table -> pcmOctets(table) > 0, () -> offer(8 * millis, IuUpPdu.WITH_CRC));
    }

    /** Does the same for the RLP frames of a channel coding, if it has {@linkplain RlpSdus#octets SDUs}. */
    public void initialiseRlp(Codec codec) {
        if (RlpSdus.octets(codec) > 0) {
            entity.initialise(table -> has(table, RlpSdus.octets(codec)), () -> rlpOffer(codec));
        }
    }

    /** RLP has its own check sequence, so its PDUs are of type 1 (TS 48.020 15a). */
    static byte[] rlpOffer(Codec codec) {
        return offer(RlpSdus.octets(codec), IuUpPdu.WITHOUT_CRC);
    }

    private static byte[] offer(int octets, int pduType) {
        return RfciTable.offer(List.of(new int[] {8 * octets}), pduType);
    }

    /** Writes the PDU for a good SDU, and returns its length: 0 if nothing is agreed for its size. */
    public int pack(byte[] sdu, int from, int octets, long frameNumber, byte[] out, int offset) {
        RfciTable table = entity.table();
        if (table == null || !has(table, octets)) {
            entity.report(IuUp.Event.NO_RFCI);
            return 0;
        }
        System.arraycopy(sdu, from, out, offset + IuUpPdu.head(table.pduType()), octets);
        int rest = ((int) (frameNumber & 15) << 8) | table.rfci(8 * octets);
        return IuUpPdu.finish(table.pduType(), rest, out, offset, octets);
    }

    /**
     * Copies a PDU's SDU to where there is room for {@link #MAX_OCTETS}. It hands control PDUs on to the entity.
     *
     * @return the SDU's octets, which are 0 for No_Data and control; {@link #DAMAGED}; or {@link PayloadMapping#MALFORMED}
     */
    public int unpack(byte[] in, int offset, int length, byte[] sdu, int to) {
        int type = IuUpPdu.type(in, offset, length);
        if (type == IuUpPdu.CONTROL) {
            return entity.control(in, offset, length) ? 0 : PayloadMapping.MALFORMED;
        }
        RfciTable table = entity.table();
        int bits = type == IuUpPdu.INVALID || table == null ? RfciTable.NONE : table.size(in[offset + 1] & 63);
        int octets = bits / 8;
        int spare = length - IuUpPdu.head(type) - octets;
        if (bits == RfciTable.NONE || bits % 8 != 0 || octets > MAX_OCTETS || spare < 0 || spare > MAX_SPARE_OCTETS) {
            return PayloadMapping.MALFORMED;
        }
        boolean good = (in[offset + 1] & 0xc0) == 0;
        if (!good || (type == IuUpPdu.WITH_CRC && !IuUpPdu.isPayloadIntact(in, offset, length))) {
            return DAMAGED;
        }
        System.arraycopy(in, offset + IuUpPdu.head(type), sdu, to, octets);
        return octets;
    }
}
