package org.traugw.gateway.media.transcode;

import java.util.Arrays;

/** FR's transmit DTX handler (TS 46.031 5.1.1) and its SID frames (TS 46.012 5), on the payloads of RFC 3551. */
final class FrDtxHandler {
    static final int OCTETS = 33;

    /** N: the frames that a SID averages, and so the length of the hangover. */
    private static final int AVERAGED = 4;

    /** A SID that is younger than this at the end of a burst is repeated in place of a hangover. */
    private static final int FRESH_FRAMES = 24;

    private static final int SIGNATURE_BITS = 4;
    private static final int[] LAR_BITS = {6, 6, 5, 5, 4, 4, 3, 3};
    private static final int[] XMAXC = {51, 107, 163, 219};
    private static final int XMAXC_BITS = 6;

    private final byte[][] recent = new byte[AVERAGED][OCTETS];
    private final byte[] sid = new byte[OCTETS];
    private int next;
    private int withoutVoice;
    private int sidAge = FRESH_FRAMES;
    private boolean hangover;

    /** Takes the encoder's next frame, and puts a SID in its place if one is due. */
    void handle(byte[] payload, boolean voice) {
        withoutVoice = voice ? 0 : Math.min(withoutVoice + 1, AVERAGED + 1);
        if (withoutVoice == 1) {
            hangover = sidAge == FRESH_FRAMES;
        }
        if (withoutVoice > AVERAGED) {
            average();
            sidAge = 0;
            hangover = false;
        } else {
            sidAge = Math.min(sidAge + 1, FRESH_FRAMES);
        }
        System.arraycopy(payload, 0, recent[next], 0, OCTETS);
        next = (next + 1) % AVERAGED;
        if (!voice && !hangover) {
            System.arraycopy(sid, 0, payload, 0, OCTETS);
        }
    }

    /** The standard averages the parameters before they are quantised, but the library shows them only after. */
    private void average() {
        Arrays.fill(sid, (byte) 0);
        put(0, SIGNATURE_BITS, get(recent[0], 0, SIGNATURE_BITS));
        int at = SIGNATURE_BITS;
        for (int bits : LAR_BITS) {
            int sum = 0;
            for (byte[] frame : recent) {
                sum += get(frame, at, bits);
            }
            put(at, bits, (int) Math.rint((double) sum / AVERAGED));
            at += bits;
        }
        int sum = 0;
        for (byte[] frame : recent) {
            for (int place : XMAXC) {
                sum += amplitude(get(frame, place, XMAXC_BITS));
            }
        }
        for (int place : XMAXC) {
            put(place, XMAXC_BITS, code(sum / (AVERAGED * XMAXC.length)));
        }
    }

    /** Returns the middle of the block amplitudes that have a code: 16 steps of 32, then 8 steps to each doubling. */
    private static int amplitude(int code) {
        int exponent = Math.max(0, code / 8 - 1);
        return (2 * (code - 8 * exponent) + 1) << (exponent + 4);
    }

    private static int code(int amplitude) {
        int exponent = Integer.SIZE - Integer.numberOfLeadingZeros(amplitude >> 9);
        return 8 * exponent + (amplitude >> (exponent + 5));
    }

    private static int get(byte[] frame, int at, int bits) {
        int value = 0;
        for (int i = at; i < at + bits; i++) {
            value = (value << 1) | ((frame[i / 8] >> (7 - i % 8)) & 1);
        }
        return value;
    }

    private void put(int at, int bits, int value) {
        for (int i = at; i < at + bits; i++) {
            sid[i / 8] |= (byte) (((value >> (at + bits - 1 - i)) & 1) << (7 - i % 8));
        }
    }
}
