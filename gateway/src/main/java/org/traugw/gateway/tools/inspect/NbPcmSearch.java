package org.traugw.gateway.tools.inspect;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.traugw.codec.payload.IuUpSdus;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.media.transcode.G711;

/** Counts a payload type's PDUs of PCM in Nb framing. Nothing names their law, but sound is smoother in the right one. */
final class NbPcmSearch {
    private final Map<String, Long> lengths = new TreeMap<>();
    private long packets;

    /** By how much the steps between samples are greater in A-law than in µ-law. */
    private long roughness;

    /** Takes a payload if it is such a PDU, and tells whether it was. */
    boolean accept(byte[] payload) {
        int samples = IuUpSdus.samplesIn(payload);
        if (samples == 0) {
            return false;
        }
        packets++;
        lengths.merge("packets_of_" + samples / 8 + "_ms", 1L, Long::sum);
        roughness += roughness(G711.A_LAW, payload, samples) - roughness(G711.MU_LAW, payload, samples);
        return true;
    }

    /** The first step is from zero, which tells the two laws' silences apart. */
    private static long roughness(G711 law, byte[] payload, int samples) {
        long sum = 0;
        int last = 0;
        for (int i = payload.length - samples; i < payload.length; i++) {
            sum += Math.abs(law.expand(payload[i]) - last);
            last = law.expand(payload[i]);
        }
        return sum;
    }

    long packets() {
        return packets;
    }

    /** Describes the PDUs. The other packets are of control, or damaged. */
    Summary.Format describe(int type, long others) {
        PayloadFormat format = roughness > 0 ? PayloadFormat.NB_PCMU : PayloadFormat.NB_PCMA;
        Map<String, Long> counts = new LinkedHashMap<>(lengths);
        if (others > 0) {
            counts.put("other_payloads", others);
        }
        return new Summary.Format(type, packets + others, Map.of("encoding", format.toString()), counts);
    }
}
