package org.traugw.codec.payload;

/**
 * The heads and CRCs of the PDUs of TS 25.415. Type 1 is type 0 without the payload's CRC.
 *
 * <pre>
 * |  0:4 | frame number:4          | FQC:2 | RFCI:6          | header CRC:6 | payload CRC:10 | payload |
 * | 14:4 | kind:2 | frame number:2 | version:4 | procedure:4 | header CRC:6 | payload CRC:10 | payload |
 * </pre>
 */
final class IuUpPdu {
    static final int WITH_CRC = 0;
    static final int WITHOUT_CRC = 1;
    static final int CONTROL = 14;
    static final int INVALID = -1;

    // Kinds of control PDU
    static final int REQUEST = 0;
    static final int ACK = 1;
    static final int NACK = 2;

    private static final Remainder HEADER_CRC = new Remainder(6, 0x2f);
    private static final Remainder PAYLOAD_CRC = new Remainder(10, 0x233);

    private IuUpPdu() {}

    /** Returns a PDU's type, or {@link #INVALID} if it is unknown, the PDU too short or its header damaged. */
    static int type(byte[] in, int offset, int length) {
        int type = length < 3 ? INVALID : (in[offset] >> 4) & 15;
        return isKnown(type) && length >= head(type) && isHeaderIntact(in, offset) ? type : INVALID;
    }

    /** Tells whether a PDU has a sound header, and a type that is not defined. */
    static boolean isOfUnknownType(byte[] in, int offset, int length) {
        return length >= 3 && !isKnown((in[offset] >> 4) & 15) && isHeaderIntact(in, offset);
    }

    private static boolean isKnown(int type) {
        return type == WITH_CRC || type == WITHOUT_CRC || type == CONTROL;
    }

    private static boolean isHeaderIntact(byte[] in, int offset) {
        return HEADER_CRC.of(in, offset, 2) == ((in[offset + 2] >> 2) & 63);
    }

    /** Returns the length of the head. */
    static int head(int type) {
        return type == WITHOUT_CRC ? 3 : 4;
    }

    static boolean isPayloadIntact(byte[] in, int offset, int length) {
        return PAYLOAD_CRC.of(in, offset + 4, length - 4) == (((in[offset + 2] & 3) << 8) | (in[offset + 3] & 0xff));
    }

    /** Writes the head in front of a payload, and returns the whole length. In an ACK or NACK its CRC is spare. */
    static int finish(int type, int rest, byte[] out, int offset, int payloadLength) {
        out[offset] = (byte) ((type << 4) | (rest >> 8));
        out[offset + 1] = (byte) rest;
        boolean covered = type == WITH_CRC || (type == CONTROL && rest >> 10 == REQUEST);
        int crc = covered ? PAYLOAD_CRC.of(out, offset + 4, payloadLength) : 0;
        out[offset + 2] = (byte) ((HEADER_CRC.of(out, offset, 2) << 2) | (crc >> 8));
        if (type != WITHOUT_CRC) {
            out[offset + 3] = (byte) crc;
        }
        return head(type) + payloadLength;
    }

    static byte[] control(int kind, int number, int version, int procedure, byte[] payload) {
        byte[] pdu = new byte[head(CONTROL) + payload.length];
        System.arraycopy(payload, 0, pdu, head(CONTROL), payload.length);
        finish(CONTROL, (kind << 10) | (number << 8) | ((version - 1) << 4) | procedure, pdu, 0, payload.length);
        return pdu;
    }

    /** A plain CRC, kept in the top of 16 bits, with a table for each of two octets. */
    private static final class Remainder {
        private final int width;
        private final char[] table = new char[512];

        Remainder(int width, int generator) {
            this.width = width;
            for (int i = 0; i < table.length; i++) {
                int register = (i & 0xff) << 8;
                for (int bit = 0; bit < (i < 256 ? 8 : 16); bit++) {
                    register = (register << 1) ^ ((register & 0x8000) != 0 ? generator << (16 - width) : 0);
                }
                table[i] = (char) register;
            }
        }

        int of(byte[] octets, int offset, int length) {
            int register = length % 2 == 0 ? 0 : table[octets[offset] & 0xff];
            for (int at = offset + length % 2; at < offset + length; at += 2) {
                register = table[256 + (((register >> 8) ^ octets[at]) & 0xff)]
                        ^ table[(register ^ octets[at + 1]) & 0xff];
            }
            return register >> (16 - width);
        }
    }
}
